package org.ballast.model.gate;

/** The processes, in the order in which they decide at equal times. */
public enum BalancingProcess {
    RR,
    MFRR,
    BM
}
