package org.ballast.feeds.cim;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.ballast.feeds.intake.Horizon;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;

/**
 * What a document says of itself.
 *
 * @param issuedAt when its content counts as known
 * @param download whether it was made on request, so that its time says nothing of when its content became known
 */
record Document(Element header, Instant createdAt, Instant issuedAt, int revision, boolean download) {
    /** The fields that decide how the time series are read. */
    static final List<String> DECISIVE = List.of(
            "type",
            "process.processType",
            "docStatus",
            "revisionNumber",
            "sender_MarketParticipant.mRID",
            "order_MarketDocument.mRID");

    private static final List<String> KINDS = List.of(
            "ReserveBid",
            "Schedule",
            "PlannedResourceSchedule",
            "Unavailability",
            "GL",
            "Publication",
            "Activation",
            "Acknowledgement");

    /** The first gate of a step comes less than this before it, unless the settings move it. */
    private static final Duration FIRST_GATE = Duration.ofHours(1);

    /** The processes that say how far ahead a schedule or a forecast was made. */
    private static final Map<String, Horizon> HORIZONS = Map.of(
            "A33", Horizon.YEAR,
            "A32", Horizon.MONTH,
            "A31", Horizon.WEEK,
            "A12", Horizon.WEEK,
            "A45", Horizon.TWO_DAYS,
            "A01", Horizon.DAY_AHEAD,
            "A40", Horizon.INTRADAY,
            "A17", Horizon.INTRADAY,
            "A18", Horizon.CURRENT,
            "A16", Horizon.REALISED);

    /** For a scenario, a download is known from the outset. */
    static Document of(Element header, boolean history) {
        Instant createdAt = header.get("createdDateTime").time();
        var made = new Document(
                header,
                createdAt,
                createdAt,
                header.find("revisionNumber").map(Element::count).orElse(1),
                false);
        boolean download = made.period().filter(made::isDownloadOf).isPresent();
        return new Document(header, createdAt, history && download ? Input.OUTSET : createdAt, made.revision, download);
    }

    /** What was made after all that it covers is a download. So is what must have been known well before it was made. */
    private boolean isDownloadOf(Segment period) {
        boolean fromPlatform =
                header.code("sender_MarketParticipant.marketRole.type").equals("A32");
        boolean knownBefore = switch (kind()) {
            case "Publication" -> true;
            case "GL" ->
                fromPlatform
                        || horizon()
                                .filter(known -> known.rank() <= 0 || known == Horizon.REALISED)
                                .isPresent();
            case "ReserveBid" -> fromPlatform;
            default -> false;
        };
        return (!period.end().isAfter(createdAt) && !isResponse())
                || (knownBefore && createdAt.plus(FIRST_GATE).isAfter(period.start()));
    }

    /** The time that it covers, if it says. */
    Optional<Segment> period() {
        return header.children().stream()
                .filter(element ->
                        element.endsIn("period.timeInterval") && !element.name().startsWith("matching"))
                .findFirst()
                .map(Element::interval);
    }

    String kind() {
        return kind(header);
    }

    static String kind(Element root) {
        String name = root.name().substring(0, root.name().length() - "_MarketDocument".length());
        return KINDS.stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
    }

    /** The code and text of each of a document's reasons, in brackets and after a space. */
    static String reasons(Element root) {
        return root.all("Reason").stream()
                .map(reason -> " (" + (reason.text("code") + " " + reason.text("text")).strip() + ")")
                .collect(Collectors.joining());
    }

    String type() {
        return header.code("type");
    }

    boolean isResponse() {
        return kind().equals("Activation") && type().equals("A41");
    }

    String process() {
        return header.code("process.processType");
    }

    Optional<Horizon> horizon() {
        return Optional.ofNullable(HORIZONS.get(process()));
    }

    String sender() {
        return header.text("sender_MarketParticipant.mRID");
    }

    String name() {
        return header.file().name();
    }

    /** Names the document through all its revisions. */
    String key() {
        return kind() + " " + sender() + " " + header.get("mRID").text();
    }

    /** Cancelled or withdrawn. */
    boolean isWithdrawn() {
        return List.of("A09", "A13").contains(header.code("docStatus"));
    }
}
