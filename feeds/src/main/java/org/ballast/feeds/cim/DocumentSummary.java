package org.ballast.feeds.cim;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.model.input.BadInputException;

/**
 * What a poller needs to know of a document without reading it.
 *
 * @param digest is the same for two downloads of the same content
 * @param acknowledgement its reasons, if the document is one
 */
public record DocumentSummary(String digest, int timeSeries, Optional<String> acknowledgement) {
    /** Empty if the file is no sound market document. */
    public static Optional<DocumentSummary> of(FeedFile file) {
        var series = new ArrayList<UUID>();
        try {
            Element root = DocumentStream.read(file, element -> series.add(digest(List.of(element))));
            String kind = Document.kind(root);
            // Each download has an id and a time of its own. An outage's id lasts, and tells it from others.
            List<Element> lasting = root.children().stream()
                    .filter(element ->
                            !element.is("createdDateTime") && (!element.is("mRID") || kind.equals("Unavailability")))
                    .toList();
            return Optional.of(new DocumentSummary(
                    digest(kind + digest(lasting) + series).toString(),
                    series.size(),
                    Optional.of(Document.reasons(root).strip()).filter(reasons -> kind.equals("Acknowledgement"))));
        } catch (BadInputException unsound) {
            return Optional.empty();
        }
    }

    private static UUID digest(List<Element> elements) {
        var text = new StringBuilder();
        elements.forEach(element -> append(element, text));
        return digest(text.toString());
    }

    private static void append(Element element, StringBuilder text) {
        text.append(element.name()).append('\0').append(element.text()).append('\1');
        element.children().forEach(child -> append(child, text));
        text.append('\2');
    }

    private static UUID digest(String text) {
        return UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8));
    }
}
