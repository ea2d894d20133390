package dev.meander.bench.index;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The peers that a race is run against. The favourites are the fastest in a survey, which enters
 * the outsiders as well.
 */
record Field(List<Supplier<Contender>> favourites, List<Supplier<Contender>> outsiders) {

  static final Field POINTS =
      new Field(
          at(TinspinPeers::hc2Quadtree, 24, 48, 128),
          join(
              at(TinspinPeers::hc2Quadtree, 10, 256),
              at(TinspinPeers::hcQuadtree, 24, 64),
              at(TinspinPeers::plainQuadtree, 24, 64),
              at(Rtree2Peer::new, 8),
              List.of(TinspinPeers::phTree, TinspinPeers::rStarTree)));

  static final Field ALL_ROUNDER =
      new Field(at(TinspinPeers::hc2Quadtree, 48), at(TinspinPeers::hc2Quadtree, 24, 128));

  static final Field WHOLE_ANSWERS = new Field(at(WholeAnswers::quadtree, 24, 48, 128), List.of());

  static final Field RECTANGLES =
      new Field(
          join(at(TinspinPeers::hcQuadtreeOfBoxes, 4, 10), List.of(TinspinPeers::rStarTreeOfBoxes)),
          join(
              at(TinspinPeers::hcQuadtreeOfBoxes, 2, 24),
              at(TinspinPeers::plainQuadtreeOfBoxes, 10),
              at(Rtree2Peer::new, 4, 8, 16),
              List.of(TinspinPeers::phTreeOfBoxes)));

  static final Field STATIC =
      new Field(
          at(JtsPeer::hprTree, 16, 64),
          join(at(JtsPeer::hprTree, 4, 8, 32), at(JtsPeer::strTree, 10)));

  List<Supplier<Contender>> entrants(boolean survey) {
    return survey ? join(favourites, outsiders) : favourites;
  }

  private static List<Supplier<Contender>> at(IntFunction<Contender> peer, int... capacities) {
    return IntStream.of(capacities)
        .<Supplier<Contender>>mapToObj(capacity -> () -> peer.apply(capacity))
        .toList();
  }

  @SafeVarargs
  static List<Supplier<Contender>> join(List<Supplier<Contender>>... lists) {
    List<Supplier<Contender>> all = new ArrayList<>();
    for (List<Supplier<Contender>> list : lists) {
      all.addAll(list);
    }
    return all;
  }
}
