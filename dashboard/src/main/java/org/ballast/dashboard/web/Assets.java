package org.ballast.dashboard.web;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The pages' files, from the class path. */
public final class Assets {
    private static final String OWN = "/org/ballast/dashboard/site/";
    private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/";
    private static final Map<String, String> LIBRARY = Map.of(
            "uplot.js", "dist/uPlot.iife.min.js", "uplot.css", "dist/uPlot.min.css", "uplot-licence.txt", "LICENSE");
    private static final Pattern NAME = Pattern.compile("[a-z-]+\\.[a-z]+");

    private Assets() {}

    static Optional<String> find(String name) {
        if (!NAME.matcher(name).matches()) {
            return Optional.empty();
        }
        String path = LIBRARY.containsKey(name) ? CHARTS + LIBRARY.get(name) : OWN + name;
        try (InputStream in = Assets.class.getResourceAsStream(path)) {
            return in == null
                    ? Optional.empty()
                    : Optional.of(new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n"));
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }

    public static String text(String name) {
        return find(name).orElseThrow();
    }

    /** The SHA-256 digest of a text, in Base64. */
    public static String digest(String text) {
        try {
            return Base64.getEncoder()
                    .encodeToString(MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }
}
