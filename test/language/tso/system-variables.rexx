/* SYSVAR, MVSVAR and the switches */
say (sysvar('sysuid') == userid()) sysvar('SYSENV') sysvar('SYSISPF') sysvar('SYSNEST') datatype(sysvar('SYSCPU'))
say (mvsvar('SYSNAME') == mvsvar('SYMDEF', 'sysname')) (mvsvar('SYMDEF', 'JOBNAME') == userid())
say (mvsvar('SYMDEF', 'LYR4') == left(date('S'), 4)) (mvsvar('SYMDEF', 'LJDAY') = date('D')) '['mvsvar('SYMDEF', 'NONE')']'
say msg() msg('off') msg() msg('ON') prompt('on') prompt() trapmsg() linesize() externals()
say syscpus('cpu.') (cpu.0 > 0)
call outtrap 'm.'
'EXECIO * DISKR NONE'
call trapmsg 'on'
'EXECIO * DISKR NONE'
say m.0 word(m.1, 1)
say sysvar('SYSBOGUS')
