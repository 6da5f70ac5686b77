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
        return code + "~" + digest(name);
    }

    /** Whether a code may be one that {@link #fit} has shortened. */
    public static boolean isShortened(String code) {
        return code.matches("(?s).*~[0-9a-f]{" + DIGEST_LENGTH + "}");
    }

    /** A name for a file or folder on any system: letters, digits, hyphens and underscores, with a digest if the name has more. */
    public static String fileName(String name) {
        String plain = name.replaceAll("[^A-Za-z0-9_-]", "_").replaceFirst("^[_-]+", "");
        return plain.equals(name) && name.length() <= ID_LENGTH && !name.matches("(?i)|con|prn|aux|nul|com\\d|lpt\\d")
                ? name
                : plain.substring(0, Math.min(plain.length(), ID_LENGTH - DIGEST_LENGTH - 1)) + "~" + digest(name);
    }

    public static String digest(String text) {
        String digest =
                UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8)).toString();
        return digest.substring(digest.length() - DIGEST_LENGTH);
    }

    /** Readers take a no-break space for a space. */
    private static boolean isPlain(int character) {
        return character >= ' ' && character < Character.MIN_SURROGATE && character != '\u00a0';
    }
}
