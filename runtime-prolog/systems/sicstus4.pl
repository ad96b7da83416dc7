% Where the library of SICStus 4 means something else than SWI-Prolog's. For
% code that does not say which SICStus it is for, both meanings count.
:- module(sf_transform_sicstus4, [prefix/2]).

%!  prefix(?Whole, ?Front)
%   ?- prefix([a, b], Front).
prefix(Whole, Front) :- append(Front, _, Whole).
