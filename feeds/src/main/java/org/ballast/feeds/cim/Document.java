package org.ballast.feeds.cim;

import java.time.Instant;
import java.util.List;
import org.ballast.model.input.Input;

/**
 * What a document says of itself.
 *
 * @param issuedAt when its content counts as known
 */
record Document(Element header, Instant createdAt, Instant issuedAt, int revision) {
    /** The fields that decide how the time series are read. */
    static final List<String> DECISIVE = List.of("type", "process.processType", "docStatus", "revisionNumber");

    /** For a scenario, a document made after all that it covers is a download of history, known from the outset. */
    static Document of(Element header, boolean history) {
        Instant createdAt = header.get("createdDateTime").time();
        boolean afterwards = history
                && header.children().stream()
                        .filter(element -> element.name().endsWith("eriod.timeInterval"))
                        .anyMatch(element -> !element.interval().end().isAfter(createdAt));
        return new Document(
                header,
                createdAt,
                afterwards ? Input.OUTSET : createdAt,
                header.find("revisionNumber").map(Element::count).orElse(1));
    }

    String kind() {
        return header.name().replace("_MarketDocument", "");
    }

    String type() {
        return header.text("type");
    }

    String process() {
        return header.text("process.processType");
    }

    String name() {
        return header.file().name();
    }

    /** Names the document through all its revisions. */
    String key() {
        return kind() + " " + header.text("sender_MarketParticipant.mRID") + " "
                + header.get("mRID").text();
    }

    /** Cancelled or withdrawn. */
    boolean isWithdrawn() {
        return List.of("A09", "A13").contains(header.text("docStatus"));
    }
}
