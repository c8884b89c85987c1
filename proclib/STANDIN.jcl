//STANDIN  PROC READY='READY'
//*
//* Plays a subsystem, so that the sample site runs on any machine.
//* It writes its ready message and waits for STOP.
//* F name,ABEND makes it fail with S0C4.
//*
//SERVE    EXEC PGM=BPXBATCH
//STDENV   DD *,SYMBOLS=JCLONLY
READY=&READY
//STDIN    DD *
ulimit -c 0
echo "$READY"
while read -r request; do
  case $request in
    [Aa][Bb][Ee][Nn][Dd]) kill -SEGV $$ ;;
    *) echo "STD001I $XDI_JOB TOOK THE REQUEST: $request" ;;
  esac
done
/*
