package org.ballast.feeds.cim;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.MissingResourceException;
import java.util.function.Consumer;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.jspecify.annotations.Nullable;

/** Reads a market document one time series at a time, so that memory does not grow with their number. */
final class DocumentStream {
    private static final int DEPTH = 12;
    private static final int TEXT_LENGTH = 10_000;
    private static final int ELEMENTS_HELD = 2_000_000;

    private final FeedFile file;
    private final XmlText text;
    private final XMLStreamReader xml;
    private int held;

    private DocumentStream(FeedFile file, XmlText text) throws XMLStreamException {
        var factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        this.file = file;
        this.text = text;
        this.xml = factory.createXMLStreamReader(text);
    }

    /** The root with all that comes before the first time series. */
    static Element header(FeedFile file) {
        return read(file, null);
    }

    /** Hands over each time series in turn, and returns the root with everything else. */
    static Element read(FeedFile file, @Nullable Consumer<Element> series) {
        try (InputStream bytes = Files.newInputStream(file.path());
                var text = new XmlText(bytes)) {
            return new DocumentStream(file, text).document(series);
        } catch (XMLStreamException malformed) {
            int line = malformed.getLocation() == null
                    ? 1
                    : Math.max(1, malformed.getLocation().getLineNumber());
            throw new BadInputException(
                    file.place(line),
                    malformed.getNestedException() instanceof IOException unreadable
                            ? describe(unreadable)
                            : "is not well-formed XML: "
                                    + String.valueOf(malformed.getMessage())
                                            .replaceFirst("(?s).*Message: (JAXP\\d+: )?", "")
                                            .replaceFirst("(?s) set by .*|http://www.w3.org/\\S*#", ""));
        } catch (IOException unreadable) {
            throw new BadInputException(file.name(), describe(unreadable));
        }
    }

    private static String describe(IOException failure) {
        return failure instanceof CharacterCodingException
                ? "holds bytes that its encoding does not allow; save it as UTF-8, or declare its encoding"
                : Failures.describe(failure);
    }

    private Element document(@Nullable Consumer<Element> series) throws XMLStreamException {
        while (next() != XMLStreamConstants.START_ELEMENT) {
            if (xml.getEventType() == XMLStreamConstants.DTD) {
                throw fault("has a DTD; DTDs and entities are refused");
            }
        }
        var root = new Element(file, line(), xml.getLocalName(), "", new ArrayList<>());
        if (!root.endsIn("_MarketDocument")) {
            throw root.fault("is not an IEC 62325 market document");
        }
        while (next() != XMLStreamConstants.END_ELEMENT) {
            if (xml.isStartElement()
                    && !xml.getLocalName().toLowerCase(Locale.ROOT).endsWith("timeseries")) {
                root.children().add(element(1));
            } else if (xml.isStartElement()) {
                if (series == null) {
                    return root;
                }
                int before = held;
                series.accept(element(1));
                held = before;
            }
        }
        while (xml.hasNext()) {
            next();
        }
        return root;
    }

    private Element element(int depth) throws XMLStreamException {
        if (depth > DEPTH || ++held > ELEMENTS_HELD) {
            throw fault(
                    depth > DEPTH
                            ? "nests elements more than " + DEPTH + " deep"
                            : "has more than " + ELEMENTS_HELD + " elements in one time series");
        }
        int line = line();
        String name = xml.getLocalName().replace("easure_Unit", "easurement_Unit");
        var content = new StringBuilder();
        var children = new ArrayList<Element>();
        while (next() != XMLStreamConstants.END_ELEMENT) {
            if (xml.isStartElement()) {
                children.add(element(depth + 1));
            } else if (xml.isCharacters() && children.isEmpty()) {
                content.append(xml.getText());
                if (content.length() > TEXT_LENGTH) {
                    throw fault(name + " is longer than " + TEXT_LENGTH + " characters");
                }
            }
        }
        return new Element(
                file, line, name, content.toString().replace('\u00a0', ' ').strip(), List.copyOf(children));
    }

    private int next() throws XMLStreamException {
        text.eventRead();
        try {
            return xml.next();
        } catch (MissingResourceException inDtd) {
            // The JDK has no message for some faults in a DTD that it skips.
            throw fault("has a DTD; DTDs and entities are refused");
        }
    }

    private int line() {
        return xml.getLocation().getLineNumber();
    }

    private BadInputException fault(String cause) {
        return new BadInputException(file.place(line()), cause);
    }
}
