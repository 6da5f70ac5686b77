package org.ballast.cli;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.ballast.schemas.registry.Pause;

/** Turns Ctrl-C or a termination signal into a request to stop, and holds the exit back until the command has. */
public final class Interruption implements BooleanSupplier, AutoCloseable {
    private static final Duration PATIENCE = Duration.ofSeconds(40);
    private static volatile boolean signalled;

    private final Thread hook = new Thread(Interruption::holdExit, "interruption");
    private volatile boolean interrupted;

    public Interruption() {
        Runtime.getRuntime().addShutdownHook(hook);
    }

    private static void holdExit() {
        signalled = true;
        Pause.of(PATIENCE);
        System.err.println("Still busy after " + PATIENCE.toSeconds()
                + " s; what was not committed will be done again on the next start.");
    }

    /** Ends the process with the command's own code, even if a signal has begun to end it with another. */
    static void exit(int code) {
        if (signalled) {
            Runtime.getRuntime().halt(code);
        }
        System.exit(code);
    }

    /** Whether to stop. Interrupting the command's thread asks for it too. */
    @Override
    public boolean getAsBoolean() {
        if (Thread.interrupted()) {
            interrupted = true;
        }
        return signalled || interrupted;
    }

    /** Waits until a stop is asked for. */
    public void await() {
        while (!getAsBoolean()) {
            LockSupport.parkNanos(100_000_000);
        }
    }

    @Override
    public void close() {
        try {
            Runtime.getRuntime().removeShutdownHook(hook);
        } catch (IllegalStateException shuttingDown) {
            // The hook is running, and exit ends it.
        }
    }
}
