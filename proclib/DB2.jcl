//DB2      PROC
//* Replace this step with one that runs the real thing.
//RUN      EXEC STANDIN,
//         READY='DSN9022I DB2 IS READY'
