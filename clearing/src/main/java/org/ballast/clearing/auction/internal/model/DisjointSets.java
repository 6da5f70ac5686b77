package org.ballast.clearing.auction.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Disjoint sets of numbers. A set is named by its smallest member. */
public final class DisjointSets {
    private final int[] parents;

    public DisjointSets(int size) {
        parents = IntStream.range(0, size).toArray();
    }

    public int find(int member) {
        int at = member;
        while (parents[at] != at) {
            parents[at] = parents[parents[at]];
            at = parents[at];
        }
        return at;
    }

    public void join(int one, int other) {
        int left = find(one);
        int right = find(other);
        parents[Math.max(left, right)] = Math.min(left, right);
    }

    /** The items by set, where item i is member i. Sets and items keep their order. */
    public <T> List<List<T>> split(List<T> items) {
        var sets = new ArrayList<List<T>>();
        int[] places = new int[parents.length];
        for (int member = 0; member < parents.length; member++) {
            int name = find(member);
            if (name == member) {
                places[name] = sets.size();
                sets.add(new ArrayList<>(1));
            }
            sets.get(places[name]).add(items.get(member));
        }
        return sets;
    }
}
