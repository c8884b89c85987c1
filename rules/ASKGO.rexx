/* REXX: ASKGO message                                                  */
/* A job step that asks the operator for leave to go on. Its code is 0  */
/* for GO, and 8 for any other reply or for none within an hour.        */
parse arg message
parse upper value zjwtor(message 'AND REPLY GO OR CANCEL', '01:00:00') with answer .
if answer = 'GO' then exit 0
exit 8
