package org.ballast.cli.pipeline;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import picocli.CommandLine.Option;

/** Settings on top of the file's: first the environment's, then the flags'. */
final class SettingOptions {
    private static final String PREFIX = "BALLAST_SET_";

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "Override a setting, as in rr.blocks=false or processes=[rr,bm].")
    private List<String> flags = new ArrayList<>();

    /** {@code BALLAST_SET_BM__TIME_LIMIT} sets {@code bm.time_limit}. A name with a small letter in it keeps its case. */
    List<String> overrides() {
        var overrides = new ArrayList<String>();
        new TreeMap<>(System.getenv()).forEach((name, value) -> {
            if (name.startsWith(PREFIX)) {
                String key = name.substring(PREFIX.length()).replace("__", ".");
                overrides.add(
                        (key.equals(key.toUpperCase(Locale.ROOT)) ? key.toLowerCase(Locale.ROOT) : key) + "=" + value);
            }
        });
        overrides.addAll(flags);
        return overrides;
    }
}
