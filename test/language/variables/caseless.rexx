parse caseless value 'aXb Key=Val' with a 'x' b 'KEY=' +4 c
say a b c
s = 'oneANDtwo'; word = 'And'
parse upper caseless var s a (word) b; say a b
parse caseless lower var s a (word) b; say a b
parse var s a (word) b; say a length(b)
