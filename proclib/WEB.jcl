//WEB      PROC
//* Replace this step with one that runs the real thing.
//RUN      EXEC STANDIN,
//         READY='WEB001I WEB IS READY'
