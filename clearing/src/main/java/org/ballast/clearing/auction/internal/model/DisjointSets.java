package org.ballast.clearing.auction.internal.model;

/** Disjoint sets of numbers. A set is named by its smallest member. */
public final class DisjointSets {
    private final int[] parents;

    public DisjointSets(int size) {
        parents = new int[size];
        for (int member = 0; member < size; member++) {
            parents[member] = member;
        }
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

    /** By member: the next larger one of its set, or -1. */
    public int[] chains() {
        int[] next = new int[parents.length];
        int[] last = new int[parents.length];
        for (int member = 0; member < parents.length; member++) {
            int name = find(member);
            next[name == member ? member : last[name]] = member;
            next[member] = -1;
            last[name] = member;
        }
        return next;
    }

    /** How many members a set has from one on. */
    public static int length(int[] chains, int first) {
        int length = 0;
        for (int member = first; member >= 0; member = chains[member]) {
            length++;
        }
        return length;
    }
}
