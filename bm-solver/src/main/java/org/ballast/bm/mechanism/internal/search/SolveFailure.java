package org.ballast.bm.mechanism.internal.search;

/** A solve that ended with nothing to publish. The message is for the operator. */
public final class SolveFailure extends Exception {
    private static final long serialVersionUID = 1;

    public SolveFailure(String message) {
        super(message);
    }
}
