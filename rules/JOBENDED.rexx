/* REXX: started by an EOJ entry. Notes when and how the job ended,     */
/* for LATEJOB.                                                         */
parse upper arg job cc .
call zjvar 'ENDED.'job, date('S') time() cc
