package org.ballast.feeds.cim;

import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The characters of an XML file. A byte-order mark outranks the declared encoding, which editors leave as it was. The
 * parser holds a whole comment or attribute in memory, so it may read only so far between two events.
 */
final class XmlText extends Reader {
    private static final int HEAD = 256;
    private static final int BETWEEN_EVENTS = 1 << 20;
    private static final Pattern DECLARED = Pattern.compile("^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"']([\\w.-]+)");

    private final BufferedReader text;
    private long sinceEvent;

    XmlText(InputStream source) throws IOException {
        var bytes = new BufferedInputStream(source);
        bytes.mark(HEAD);
        Charset charset = charset(new String(bytes.readNBytes(HEAD), StandardCharsets.ISO_8859_1));
        bytes.reset();
        text = new BufferedReader(new InputStreamReader(bytes, charset.newDecoder()));
        int first;
        do {
            text.mark(1);
            first = text.read();
        } while (first == 0xFEFF || Character.isWhitespace(first));
        text.reset();
    }

    private static Charset charset(String head) throws IOException {
        if (head.startsWith("\u00ff\u00fe") || head.startsWith("<\0")) {
            return StandardCharsets.UTF_16LE;
        } else if (head.startsWith("\u00fe\u00ff") || head.startsWith("\0<")) {
            return StandardCharsets.UTF_16BE;
        }
        Matcher declared = DECLARED.matcher(head);
        if (!declared.find() || declared.group(1).toUpperCase(Locale.ROOT).startsWith("UTF")) {
            return StandardCharsets.UTF_8;
        }
        try {
            return Charset.forName(declared.group(1));
        } catch (IllegalArgumentException unknown) {
            throw new IOException("the declared encoding " + declared.group(1) + " is not known; save it as UTF-8");
        }
    }

    void eventRead() {
        sinceEvent = 0;
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
        int count = text.read(buffer, offset, length);
        sinceEvent += count;
        if (sinceEvent > BETWEEN_EVENTS) {
            throw new IOException("a tag, text or comment is longer than " + BETWEEN_EVENTS + " characters");
        }
        return count;
    }

    @Override
    public void close() throws IOException {
        text.close();
    }
}
