//MONTHEND PROC MONTH=
//* Replace this step with the real month-end work.
//CLOSE    EXEC PGM=BPXBATCH,PARM='SH echo MON002I CLOSED &MONTH'
