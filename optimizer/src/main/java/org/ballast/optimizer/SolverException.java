package org.ballast.optimizer;

/** HiGHS could not be loaded, or refused a model or an option. A solve reports it as a failed solution. */
public final class SolverException extends RuntimeException {
    private static final long serialVersionUID = 1;

    SolverException(String message) {
        super(message);
    }

    SolverException(String message, Throwable cause) {
        super(message, cause);
    }
}
