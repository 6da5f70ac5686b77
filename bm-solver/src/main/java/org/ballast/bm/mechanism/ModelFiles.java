package org.ballast.bm.mechanism;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.ballast.bm.mechanism.internal.model.Formulation;
import org.ballast.bm.mechanism.internal.model.UnitMoveBounds;
import org.ballast.bm.mechanism.internal.model.Window;

/** Saves the complete model of a solve as MPS, whichever way its optimum was found. */
final class ModelFiles {
    private static final Pattern UNSAFE = Pattern.compile("[^a-z0-9_-]");
    private static final int LONGEST_AREA = 80;

    private ModelFiles() {}

    static Path save(Path folder, String area, Window window, List<UnitMoveBounds> fleet, double[] needs)
            throws IOException {
        Path file = folder.resolve(window.gate().id() + "-" + safe(area) + (window.hasTail() ? ".tail.mps" : ".mps"));
        Formulation.complete(window, fleet, needs).model().writeMps(file);
        return file;
    }

    /** A name that had to change gets a hash, so that two areas never share a file, even where case is ignored. */
    private static String safe(String area) {
        String safe = UNSAFE.matcher(area.toLowerCase(Locale.ROOT)).replaceAll("_");
        safe = safe.substring(0, Math.min(safe.length(), LONGEST_AREA));
        return safe.equals(area) ? safe : safe + "." + Integer.toHexString(area.hashCode());
    }
}
