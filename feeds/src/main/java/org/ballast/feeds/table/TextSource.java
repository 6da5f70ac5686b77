package org.ballast.feeds.table;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.ballast.model.input.BadInputException;
import org.jspecify.annotations.Nullable;

/** Text that can be read several times, in whichever encoding it was saved. */
public final class TextSource {
    private static final Charset WINDOWS = Charset.forName("windows-1252");
    private static final int HEAD_BYTES = 512;
    private static final int BUFFER = 1 << 16;
    private static final int ASCII = 0x7F;
    private static final int UNREADABLE = 0xFFFD;

    /** Opens the bytes from their start. */
    public interface Bytes {
        InputStream open() throws IOException;
    }

    /** Bytes that are UTF-8 CSV made of typed cells, as those of a workbook are. */
    interface Typed extends Bytes {}

    private final String name;
    private final Bytes bytes;
    private @Nullable Charset charset;

    /** The name is how faults refer to it. */
    public TextSource(String name, Bytes bytes) {
        this.name = name;
        this.bytes = bytes;
    }

    /** A text file, or a workbook that holds one table or names one of its sheets as the file is named. */
    public static TextSource of(Path file) {
        String name = String.valueOf(file.getFileName());
        return Workbooks.isWorkbook(file)
                ? Workbooks.onlyTable(name, file)
                : new TextSource(name, () -> Files.newInputStream(file));
    }

    /** A Parquet file, read as the CSV file that it would be saved as. */
    public static TextSource ofParquet(String name, Path file) {
        return new TextSource(name, (Typed) () -> new ParquetText(file));
    }

    public static TextSource of(String name, byte[] content) {
        return new TextSource(name, () -> new ByteArrayInputStream(content));
    }

    boolean isTyped() {
        return bytes instanceof Typed;
    }

    public String name() {
        return name;
    }

    /**
     * Reads from the start, past any byte-order mark.
     *
     * @throws BadInputException if it is not text
     */
    public BufferedReader open() throws IOException {
        Charset encoding = charset();
        var reader = new BufferedReader(new InputStreamReader(bytes.open(), encoding), BUFFER);
        do {
            reader.mark(1);
        } while (reader.read() == 0xFEFF);
        reader.reset();
        return reader;
    }

    /** Whether the encoding is a guess: the text is not Unicode, so it is read as Windows-1252. */
    boolean isGuessed() throws IOException {
        return charset().equals(WINDOWS);
    }

    /** Reads the text through to see whether it holds a character. */
    boolean holds(char wanted) throws IOException {
        try (Reader reader = open()) {
            char[] buffer = new char[BUFFER];
            for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
                for (int i = 0; i < count; i++) {
                    if (buffer[i] == wanted) {
                        return true;
                    }
                }
            }
            return false;
        }
    }

    private Charset charset() throws IOException {
        if (charset == null) {
            charset = isTyped() ? StandardCharsets.UTF_8 : detect();
        }
        return charset;
    }

    private Charset detect() throws IOException {
        String head;
        try (InputStream in = bytes.open()) {
            head = new String(in.readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
        }
        String mark = HexFormat.of().formatHex(head.getBytes(StandardCharsets.ISO_8859_1));
        if (mark.startsWith("504b0304") || mark.startsWith("d0cf11e0")) {
            throw new BadInputException(
                    name,
                    mark.startsWith("50")
                            ? "is an archive or a kind of workbook that is not read; save it as .xlsx or CSV"
                            : Workbooks.OLD_OR_LOCKED);
        }
        if (mark.startsWith("fffe0000") || mark.startsWith("0000feff")) {
            return Charset.forName(mark.startsWith("ff") ? "UTF-32LE" : "UTF-32BE");
        }
        if (mark.startsWith("fffe") || zerosFrom(head, 1)) {
            return StandardCharsets.UTF_16LE;
        }
        if (mark.startsWith("feff") || zerosFrom(head, 0)) {
            return StandardCharsets.UTF_16BE;
        }
        if (head.indexOf(0) >= 0) {
            throw new BadInputException(name, "is not a text file");
        }
        try (Reader reader = new InputStreamReader(bytes.open(), StandardCharsets.UTF_8.newDecoder())) {
            reader.transferTo(Writer.nullWriter());
            return StandardCharsets.UTF_8;
        } catch (CharacterCodingException notUnicode) {
            refuseIfPartlyUnicode();
            return WINDOWS;
        }
    }

    /** No one encoding reads a mixed file right. A pair of bytes can pass for UTF-8 by chance, a whole line hardly. */
    private void refuseIfPartlyUnicode() throws IOException {
        try (var reader = new BufferedReader(new InputStreamReader(bytes.open(), StandardCharsets.UTF_8))) {
            long broken = 0;
            boolean unicode = false;
            long number = 1;
            for (String line = reader.readLine(); line != null; line = reader.readLine(), number++) {
                long bad = line.chars().filter(c -> c == UNREADABLE).count();
                unicode |= line.chars().filter(c -> c > ASCII).count() > 2 * bad;
                broken = broken == 0 && bad > 0 ? number : broken;
            }
            if (unicode) {
                throw new BadInputException(
                        name + ", line " + broken,
                        "holds bytes that are not UTF-8, in a file that otherwise is; type that text again");
            }
        }
    }

    /** Latin text in UTF-16 has a zero in most of its odd or even bytes. */
    private static boolean zerosFrom(String head, int first) {
        long zeros = IntStream.iterate(first, i -> i < head.length(), i -> i + 2)
                .filter(i -> head.charAt(i) == 0)
                .count();
        return zeros > head.length() / 4;
    }
}
