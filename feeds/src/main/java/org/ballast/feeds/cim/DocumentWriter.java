package org.ballast.feeds.cim;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.function.Consumer;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.ballast.model.gate.BalancingProcess;

/** Writes one market document, an element a line. */
final class DocumentWriter {
    private static final int REASON_LENGTH = 512;
    private static final DateTimeFormatter MINUTE =
            DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    private interface Step {
        void run() throws XMLStreamException;
    }

    private final XMLStreamWriter xml;
    private int depth = 1;

    private DocumentWriter(XMLStreamWriter xml) {
        this.xml = xml;
    }

    /** @param schema the end of its namespace, as in {@code 451-7:activationdocument:6:2} */
    static void write(Path file, String root, String schema, Consumer<DocumentWriter> content) {
        try (Writer text = Files.newBufferedWriter(file)) {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            xml.writeStartDocument("UTF-8", "1.0");
            xml.writeCharacters("\n");
            xml.writeStartElement(root);
            xml.writeDefaultNamespace("urn:iec62325.351:tc57wg16:" + schema);
            content.accept(new DocumentWriter(xml));
            xml.writeCharacters("\n");
            xml.writeEndDocument();
            xml.flush();
            text.write("\n");
        } catch (IOException | XMLStreamException failure) {
            throw new UncheckedIOException(new IOException("Cannot write " + file, failure));
        }
    }

    void group(String name, Runnable content) {
        open(name);
        depth++;
        content.run();
        depth--;
        run(() -> {
            xml.writeCharacters("\n" + "  ".repeat(depth));
            xml.writeEndElement();
        });
    }

    /** Writes nothing for an empty text. */
    void field(String name, String text) {
        if (!text.isEmpty()) {
            open(name);
            close(text);
        }
    }

    void field(String name, Code code) {
        if (!code.text().isEmpty()) {
            open(name);
            run(() -> xml.writeAttribute("codingScheme", code.scheme()));
            close(code.text());
        }
    }

    /** The fields that open a document of Ballast's own. */
    void header(
            String mrid,
            String type,
            BalancingProcess process,
            String senderRole,
            Code receiver,
            String receiverRole,
            Instant made) {
        field("mRID", mrid);
        field("revisionNumber", "1");
        field("type", type);
        field(
                "process.processType",
                switch (process) {
                    case RR -> "A46";
                    case MFRR -> "A47";
                    case BM -> "A30";
                });
        party("sender", Code.OWN, senderRole);
        party("receiver", receiver, receiverRole);
        time("createdDateTime", made);
    }

    void party(String name, Code code, String role) {
        field(name + "_MarketParticipant.mRID", code);
        field(name + "_MarketParticipant.marketRole.type", role);
    }

    void time(String name, Instant time) {
        field(name, time.truncatedTo(ChronoUnit.SECONDS).toString());
    }

    /** Cuts the text to the length and the characters that the schemas allow. */
    void reason(String code, String text) {
        String plain = text.replaceAll("[^\\x20-\\ud7ff\\ue000-\\ufffd]", " ");
        group("Reason", () -> {
            field("code", code);
            field("text", plain.length() > REASON_LENGTH ? plain.substring(0, REASON_LENGTH - 3) + "..." : plain);
        });
    }

    /** The schemas have whole minutes, so seconds are dropped. */
    void interval(String name, Instant start, Instant end) {
        group(name, () -> {
            field("start", MINUTE.format(start));
            field("end", MINUTE.format(end));
        });
    }

    /** A period of one point. */
    void period(Instant start, Instant end, Runnable values) {
        group("Period", () -> {
            interval("timeInterval", start, end);
            field(
                    "resolution",
                    "PT"
                            + Duration.between(start.truncatedTo(ChronoUnit.MINUTES), end)
                                    .toMinutes() + "M");
            group("Point", () -> {
                field("position", "1");
                values.run();
            });
        });
    }

    private void open(String name) {
        run(() -> {
            xml.writeCharacters("\n" + "  ".repeat(depth));
            xml.writeStartElement(name);
        });
    }

    private void close(String text) {
        run(() -> {
            xml.writeCharacters(text);
            xml.writeEndElement();
        });
    }

    private static void run(Step step) {
        try {
            step.run();
        } catch (XMLStreamException failure) {
            throw new UncheckedIOException(new IOException("Cannot write a document", failure));
        }
    }
}
