/** Finds a log's earlier generations, which lie beside it. */
import { type BigIntStats, existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, parse } from 'node:path';
import { type Landmark, LANDMARK_BYTES, LogFile } from './log-file.js';

interface Neighbour {
  readonly path: string;
  readonly stats: BigIntStats;
}

function filesBeside(path: string, prefix: string): Neighbour[] {
  const folder = dirname(path);
  const names = (existsSync(folder) ? readdirSync(folder) : []).filter((name) => name.startsWith(prefix));
  return names.flatMap((name) => {
    try {
      const stats = statSync(join(folder, name), { bigint: true });
      return stats.isFile() ? [{ path: join(folder, name), stats }] : [];
    } catch {
      // What cannot be looked at cannot be read either.
      return [];
    }
  });
}

/** Opens the file that was being read, wherever a rotation has moved or copied it. */
export function findAgain(path: string, landmark: Landmark): LogFile | undefined {
  // The inode of an empty file that was deleted may now be any file's.
  const neighbours = filesBeside(path, landmark.end > 0 ? '' : parse(path).name);
  const same = neighbours.filter(({ stats }) => String(stats.ino) === landmark.inode);
  const copies = neighbours
    .filter((file) => file.path !== path && landmark.end > 0 && basename(file.path).startsWith(parse(path).name))
    .sort((a, b) => compareAge(b, a));
  // A restored disk has new inodes, but a few bytes could be the same by chance.
  const restored = neighbours.filter((file) => file.path === path && landmark.end >= LANDMARK_BYTES);
  for (const candidate of [...same, ...copies, ...restored]) {
    if (candidate.stats.size < landmark.end) continue;
    const file = new LogFile(candidate.path);
    if (file.holds(landmark)) return file;
    file.close();
  }
  return undefined;
}

/** The file that comes after one that has been read to its end; undefined while that is still the one to follow. */
export function findSuccessor(path: string, file: LogFile): string | undefined {
  const live = statSync(path, { bigint: true });
  if (String(live.ino) === file.inode) return undefined;
  const neighbours = filesBeside(path, basename(path));
  const current = neighbours.find(({ stats }) => stats.ino === file.stats().ino) ?? { path, stats: file.stats() };
  const [between] = neighbours
    .filter((other) => /^[._-]\d[\d._-]*$/.test(other.path.slice(path.length)))
    .filter((other) => other.stats.ino !== live.ino && compareAge(other, current) > 0)
    .sort(compareAge);
  // Until the new file has something in it, its writer may still be adding to the old one.
  return between?.path ?? (live.size > 0 ? path : undefined);
}

/** Oldest first. File times are coarse, so names settle a tie: `.2` comes before `.1`, and dates count upwards. */
function compareAge(a: Neighbour, b: Neighbour): number {
  const madeAt = ({ stats }: Neighbour): bigint => stats.birthtimeNs || stats.mtimeNs;
  const byName = a.path.localeCompare(b.path, 'en', { numeric: true });
  return Number(madeAt(a) - madeAt(b)) || (/\.\d{1,3}$/.test(a.path) ? -byName : byName);
}
