import { execFileSync } from 'node:child_process';

/** Makes `ca.pem`, a self-signed certificate for 127.0.0.1, and its `key.pem`. It needs openssl. */
export function makeCertificate(folder) {
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem -out ca.pem -days 1';
  const name = ['-subj', '/CN=test', '-addext', 'subjectAltName=IP:127.0.0.1'];
  execFileSync('openssl', [...request.split(' '), ...name], { cwd: folder, stdio: 'pipe' });
}
