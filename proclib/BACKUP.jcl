//BACKUP   PROC
//*
//* Asks for leave with a WTOR, which the event table answers,
//* and then saves the site's own files.
//*
//ASK      EXEC PGM=IRXJCL,PARM='ASKGO BKP010D MOUNT THE BACKUP SET'
//DUMP     EXEC PGM=BPXBATCH,COND=(0,NE),
//         PARM='SH tar -cf state/backup.tar parmlib proclib rules'
