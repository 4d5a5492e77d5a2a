package analysis

var Fold = fold
