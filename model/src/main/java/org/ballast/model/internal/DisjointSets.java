package org.ballast.model.internal;

import java.util.function.ObjIntConsumer;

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

    /** Gives each set in the order of their names: an array that the next call overwrites, and how many members it starts with. */
    public void forEachSet(ObjIntConsumer<int[]> each) {
        int[] next = new int[parents.length];
        int[] last = new int[parents.length];
        for (int member = 0; member < parents.length; member++) {
            int name = find(member);
            next[name == member ? member : last[name]] = member;
            next[member] = -1;
            last[name] = member;
        }
        int[] members = last;
        for (int name = 0; name < parents.length; name++) {
            if (parents[name] == name) {
                int count = 0;
                for (int member = name; member >= 0; member = next[member]) {
                    members[count++] = member;
                }
                each.accept(members, count);
            }
        }
    }
}
