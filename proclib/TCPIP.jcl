//TCPIP    PROC
//* Replace this step with one that runs the real thing.
//RUN      EXEC STANDIN,
//         READY='EZB6473I TCPIP IS READY'
