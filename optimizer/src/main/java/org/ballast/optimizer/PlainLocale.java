package org.ballast.optimizer;

import com.sun.jna.Function;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/**
 * Puts the calling thread in the C locale until it is closed. The JVM gives the C library the user's locale, in which
 * HiGHS would read 0.9 as 0 and write decimal commas. Other threads, and the rest of a host program, keep theirs.
 */
final class PlainLocale implements AutoCloseable {
    private record Calls(Function useLocale, Pointer plain) {
        Pointer use(Pointer locale) {
            return useLocale.invokePointer(new Object[] {locale});
        }
    }

    /** Windows has no such calls, and there the JVM leaves the C locale in place. */
    private static final @Nullable Calls CALLS = Platform.isWindows() ? null : find();

    private final @Nullable Pointer before;

    PlainLocale() {
        before = CALLS == null ? null : CALLS.use(CALLS.plain);
    }

    private static Calls find() {
        NativeLibrary process = NativeLibrary.getProcess();
        // With an empty mask and no base, every category is the C locale's.
        return new Calls(
                process.getFunction("uselocale"),
                process.getFunction("newlocale").invokePointer(new Object[] {0, "C", null}));
    }

    @Override
    public void close() {
        if (CALLS != null && before != null) {
            CALLS.use(before);
        }
    }
}
