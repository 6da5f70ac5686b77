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
import java.util.Locale;
import java.util.function.Consumer;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes one market document, an element a line. */
final class DocumentWriter {
    private static final DateTimeFormatter MINUTE =
            DateTimeFormatter.ofPattern("yyyy-MM-dd'T'HH:mm'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    /** An identifier, and whether it is an EIC code. */
    record Code(String text, boolean eic) {}

    private interface Step {
        void run() throws XMLStreamException;
    }

    private final XMLStreamWriter xml;
    private int depth = 1;

    private DocumentWriter(XMLStreamWriter xml) {
        this.xml = xml;
    }

    static void write(Path file, String root, String namespace, Consumer<DocumentWriter> content) {
        try (Writer text = Files.newBufferedWriter(file)) {
            XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            xml.writeStartDocument("UTF-8", "1.0");
            xml.writeCharacters("\n");
            xml.writeStartElement(root);
            xml.writeDefaultNamespace(namespace);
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

    /** Scheme A01 is EIC. There is none for plain names, so they go under that of the common grid model, A02. */
    void field(String name, Code code) {
        if (!code.text().isEmpty()) {
            open(name);
            run(() -> xml.writeAttribute("codingScheme", code.eic() ? "A01" : "A02"));
            close(code.text());
        }
    }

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
            field("resolution", "PT" + Duration.between(start, end).toMinutes() + "M");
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
