trace a
say 'one', /* voilà
*/ 'two'
