package org.ballast.feeds.intake;

import java.nio.charset.StandardCharsets;
import java.util.UUID;

/** Identifiers for formats that limit their length. */
public final class Codes {
    public static final int AREA_LENGTH = 18;
    public static final int ID_LENGTH = 60;

    private static final int DIGEST_LENGTH = 12;

    private Codes() {}

    /** The name itself if it fits and XML can hold it; else its beginning and a digest of the whole. */
    public static String fit(String name, int length) {
        if (name.length() <= length && name.equals(name.strip()) && name.chars().allMatch(Codes::isPlain)) {
            return name;
        }
        var code = new StringBuilder();
        name.strip()
                .chars()
                .filter(Codes::isPlain)
                .limit(length - DIGEST_LENGTH - 1L)
                .forEach(code::appendCodePoint);
        String digest =
                UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString();
        return code + "~" + digest.substring(digest.length() - DIGEST_LENGTH);
    }

    private static boolean isPlain(int character) {
        return character >= ' ' && character < Character.MIN_SURROGATE;
    }
}
