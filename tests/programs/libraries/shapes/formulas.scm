(DEFINE (Rectangle width height) (* width height))
(DEFINE (Square-Area side) (rectangle side side))
