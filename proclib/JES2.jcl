//JES2     PROC
//* Replace this step with one that runs the real thing.
//RUN      EXEC STANDIN,
//         READY='$HASP492 JES2 HAS STARTED'
