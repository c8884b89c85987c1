//VTAM     PROC
//* Replace this step with one that runs the real thing.
//RUN      EXEC STANDIN,
//         READY='IST020I VTAM IS READY'
