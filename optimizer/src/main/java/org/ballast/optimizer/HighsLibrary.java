package org.ballast.optimizer;

import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** Loads HiGHS once: the file that {@code BALLAST_HIGHS_LIBRARY} names, or else the one bundled for this platform. */
public final class HighsLibrary {
    private static final String OVERRIDE = "BALLAST_HIGHS_LIBRARY";

    private static final AtomicBoolean ASKED = new AtomicBoolean();
    private static @Nullable Highs loaded;

    private HighsLibrary() {}

    /** @throws SolverException if the library cannot be loaded */
    public static String version() {
        return get().Highs_version();
    }

    /** Begins to load it on another thread, so that the first solve need not wait. A failure is left for that solve to report. */
    public static void loadAhead() {
        if (ASKED.getAndSet(true)) {
            return;
        }
        var loading = new Thread(
                () -> {
                    try (var unused = new PlainLocale()) {
                        get();
                    } catch (SolverException reportedLater) {
                        // The next call tries again.
                    }
                },
                "highs-loader");
        loading.setDaemon(true);
        loading.start();
    }

    static synchronized Highs get() {
        if (loaded == null) {
            loaded = load(System.getenv().getOrDefault(OVERRIDE, ""));
            silenceNativeOutput();
        }
        return loaded;
    }

    static Highs load(String override) {
        try {
            return override.isBlank() ? bundled() : Native.load(override, Highs.class);
        } catch (IOException | UnsatisfiedLinkError e) {
            throw new SolverException(
                    override.isBlank()
                            ? "Cannot load the bundled HiGHS on " + Platform.RESOURCE_PREFIX + "; set " + OVERRIDE
                                    + " to the path of a HiGHS 1.12 library"
                            : "Cannot load HiGHS from " + override + ", which " + OVERRIDE + " names",
                    e);
        }
    }

    private static Highs bundled() throws IOException {
        String name = Platform.isWindows() ? "highs.dll" : Platform.isMac() ? "libhighs.1.dylib" : "libhighs.so.1";
        Path file = Native.extractFromResourcePath(
                        "/org/ballast/optimizer/ortools-" + Platform.RESOURCE_PREFIX + "/" + name,
                        HighsLibrary.class.getClassLoader())
                .toPath()
                .toAbsolutePath();
        if (!Platform.isLinux()) {
            return Native.load(file.toString(), Highs.class);
        }
        byte[] library = Files.readAllBytes(file);
        ElfSearchPaths.remove(library);
        // The copy goes where JNA unpacks, since the temporary folder may forbid running code.
        Path copy = Files.createTempFile(file.getParent(), "libhighs", ".so");
        try {
            return Native.load(Files.write(copy, library).toString(), Highs.class);
        } finally {
            Files.delete(copy);
        }
    }

    /**
     * HiGHS has a debug {@code printf} that no option turns off. Pointing the C library's {@code stdout} variable at
     * /dev/null hides it, while Java goes on writing to descriptor 1. Only glibc and macOS let that variable change.
     */
    private static void silenceNativeOutput() {
        if (!Platform.isMac() && !Platform.isLinux()) {
            return;
        }
        NativeLibrary process = NativeLibrary.getProcess();
        try {
            if (Platform.isLinux()) {
                process.getFunction("gnu_get_libc_version");
            }
        } catch (UnsatisfiedLinkError notGlibc) {
            return;
        }
        Pointer sink = process.getFunction("fopen").invokePointer(new Object[] {"/dev/null", "w"});
        if (sink != null) {
            process.getGlobalVariableAddress(Platform.isMac() ? "__stdoutp" : "stdout")
                    .setPointer(0, sink);
        }
    }
}
