package org.ballast.feeds.cim;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.ballast.feeds.intake.Claims;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Versions;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.input.Input;

/** Reads IEC 62325 market documents of any version, in the order in which they were issued. */
public final class CimReader {
    private static final int MOST_FAULTS = 200;

    private final Intake intake;
    private final Claims claims;
    private final Versions versions;
    private final BidBook book;
    private final Acknowledgements acknowledgements;

    /** The last three hold what earlier documents left, and are brought up to date. */
    public CimReader(Intake intake, Claims claims, Versions versions, BidBook book) {
        this(intake, claims, versions, book, new Acknowledgements(null));
    }

    public CimReader(Intake intake, Claims claims, Versions versions, BidBook book, Acknowledgements acknowledgements) {
        this.acknowledgements = acknowledgements;
        this.intake = intake;
        this.claims = claims;
        this.versions = versions;
        this.book = book;
    }

    public void read(List<FeedFile> files) {
        List<Document> documents = files.stream()
                .map(file -> Document.of(DocumentStream.header(file), intake.isHistory()))
                .sorted(Comparator.comparing(Document::issuedAt)
                        .thenComparing(Document::createdAt)
                        .thenComparing(Document::revision))
                .toList();
        Instant known = Input.OUTSET;
        for (Document document : documents) {
            // Parts that arrive together are combined once, so that no half of a sum is ever sent.
            if (intake.isHistory() && document.issuedAt().isAfter(known)) {
                claims.flush(Input.OUTSET, intake);
                known = document.issuedAt();
            }
            Verdict verdict = acknowledgements.of(document.header().file());
            intake.listening(verdict::warned, () -> read(document, verdict));
        }
        claims.flush(Input.OUTSET, intake);
    }

    private void read(Document document, Verdict verdict) {
        if (document.isResponse()) {
            stream(document, verdict, new ResponseReader(intake, document, book.names())::read);
        } else if (!List.of("ReserveBid", "Schedule", "PlannedResourceSchedule", "Unavailability", "GL", "Publication")
                .contains(document.kind())) {
            String reasons = Document.reasons(
                    stream(document, new Verdict(document.header().file(), null), series -> {}));
            intake.warn(
                    document.name(), "holds nothing that Ballast uses: it is of the kind " + document.kind() + reasons);
        } else if (document.kind().equals("ReserveBid")) {
            bids(document, verdict);
        } else if (isNewest(document)) {
            var reader = new SeriesReader(intake, document);
            stream(document, verdict, reader::read);
            reader.finish(claims);
        }
    }

    /** A bid is replaced by its own mRID, so the document's revision matters only among those made at one time. */
    private void bids(Document document, Verdict verdict) {
        if (!List.of("", "A24", "A37", "B21").contains(document.type())) {
            intake.warn(document.name(), "not used: document type", document.type());
            return;
        }
        var bids = new ArrayList<Bid>();
        var namesakes = new HashMap<String, List<Bid>>();
        stream(
                document,
                verdict,
                series -> BidReader.read(intake, document, series).ifPresent(bid -> {
                    List<Bid> others = namesakes.computeIfAbsent(bid.id(), id -> new ArrayList<>());
                    if (others.stream()
                            .anyMatch(other -> BidNames.areAlike(other, bid, document)
                                    && other.overlaps(bid.start(), bid.end()))) {
                        throw series.fault(bid.id() + " is given twice");
                    }
                    others.add(bid);
                    bids.add(bid);
                }));
        List<Bid> named = book.names().name(bids, document, intake);
        named.forEach(verdict::has);
        book.enter(named, document, intake);
    }

    private boolean isNewest(Document document) {
        // Schedules of one name may cover different days, each with revisions of its own, and S1 ranks those of one
        // revision by itself.
        boolean outage = document.kind().equals("Unavailability");
        String key = document.key()
                + (outage
                        ? ""
                        : document.period()
                                .map(period -> " " + document.type() + " " + period.start())
                                .orElse(""));
        boolean newest = versions.admit(key, document.revision(), document.createdAt())
                || (!outage && versions.hasRevision(key, document.revision()));
        if (!newest) {
            intake.warn(document.name(), "left out, as a newer revision of this document was read");
        }
        return newest;
    }

    /** Goes on past a faulty time series, so that its sender hears of all of them at once. */
    private Element stream(Document document, Verdict verdict, Consumer<Element> reader) {
        var faults = new LinkedHashSet<Fault>();
        verdict.read();
        var count = new AtomicInteger();
        Element root = DocumentStream.read(document.header().file(), series -> {
            count.incrementAndGet();
            series.find("currency_Unit.name").ifPresent(currency -> intake.priced(currency.text()));
            String mrid = series.text("mRID");
            verdict.has(mrid);
            try {
                intake.listening((cause, thing) -> verdict.warned(mrid, cause, thing), () -> reader.accept(series));
            } catch (BadInputException refused) {
                refused.faults().forEach(fault -> verdict.reject(mrid, verdict.words(fault)));
                faults.addAll(refused.faults());
                if (faults.size() >= MOST_FAULTS) {
                    throw new BadInputException(List.copyOf(faults));
                }
            }
        });
        if (!faults.isEmpty()) {
            throw new BadInputException(List.copyOf(faults));
        }
        for (String field : Document.DECISIVE) {
            if (!root.text(field).equals(document.header().text(field))) {
                throw root.get(field).fault("must come before the time series");
            }
        }
        if (count.get() == 0 && !document.isWithdrawn() && !document.kind().equals("Acknowledgement")) {
            intake.warn(document.name(), "has no time series");
        }
        return root;
    }
}
