package org.ballast.bm.mechanism;

/** A solve that ended with nothing to publish. The message is for the operator. */
final class SolveFailure extends Exception {
    private static final long serialVersionUID = 1;

    SolveFailure(String message) {
        super(message);
    }
}
