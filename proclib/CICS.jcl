//CICS     PROC
//* Replace this step with one that runs the real thing.
//RUN      EXEC STANDIN,
//         READY='DFHSI1517 CICS IS READY'
