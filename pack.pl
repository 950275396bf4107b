name(ciff).
title('Abductive logic programming with constraints').
version('0.1.0').
keywords([abduction, 'abductive logic programming', constraints, diagnosis, planning, 'stable models']).
