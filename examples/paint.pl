% Colours a graph. Each edge waits until both of its ends have a colour.
:- module(paint, [paint/2, clash/2]).

paint(Edges, Nodes) :- maplist(edge, Edges), maplist(colour, Nodes).

edge(A-B) :- when(ground(A-B), A \== B).

colour(red).
colour(green).

%!  clash(+Edge, -Answer) is det.
clash(Edge, Answer) :- ( edge(Edge) -> Answer = no ; Answer = yes ).
