package org.ballast.model.order;

/** Up is more production or less consumption: a BSP sells it and a short TSO buys it. */
public enum Direction {
    UP,
    DOWN;

    public int sign() {
        return this == UP ? 1 : -1;
    }

    public Direction opposite() {
        return this == UP ? DOWN : UP;
    }
}
