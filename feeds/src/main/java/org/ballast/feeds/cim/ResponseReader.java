package org.ballast.feeds.cim;

import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ballast.feeds.intake.Codes;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Roster;
import org.ballast.model.admission.InputRules;
import org.ballast.model.admission.Limits;
import org.ballast.model.answer.Answer;
import org.ballast.model.decision.Activation;
import org.ballast.model.gate.BalancingProcess;
import org.ballast.model.gate.Gate;
import org.ballast.model.input.Fault;
import org.ballast.model.series.Segment;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.Unit;

/**
 * X3: reads an activation response (A41) as answers. One that names a frame of Ballast's as its order answers activations by
 * their ids. Any other names bids, and answers whatever was activated of them in its periods.
 */
final class ResponseReader {
    private static final Pattern DIRECT_FRAME = Pattern.compile("mfrr-direct-(\\d{8}T\\d{4,9})Z");
    private static final DateTimeFormatter STAMP =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmssSSS", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final Duration LONGEST = Duration.ofDays(7);

    private final Intake intake;
    private final Document document;
    private final BidNames bids;
    private final String order;
    private final Set<List<Object>> answered = new HashSet<>();
    private final Map<String, String> units = new HashMap<>();
    private final Map<String, String> orders = new HashMap<>();

    ResponseReader(Intake intake, Document document, BidNames bids) {
        this.intake = intake;
        this.document = document;
        this.bids = bids;
        this.order = document.header().text("order_MarketDocument.mRID");
    }

    void read(Element series) {
        String mrid = series.get("mRID").text();
        Answer.Status status = switch (series.code("marketObjectStatus.status")) {
            case "A07" -> Answer.Status.ACCEPTED;
            case "A11" -> Answer.Status.UNAVAILABLE;
            default ->
                throw series.get("marketObjectStatus.status").fault("is not A07 (activated) or A11 (unavailable)");
        };
        String reason = status == Answer.Status.UNAVAILABLE ? reason(series) : "";
        boolean own = Activation.isId(order + "." + Gate.stamp(Instant.EPOCH) + "~" + mrid);
        if (!own && SeriesNames.unitIn(mrid).isPresent()) {
            throw series.fault(
                    mrid + " is one of Ballast's, so the response must repeat the order's order_MarketDocument.mRID");
        }
        // An import with no settings takes its zones from the documents.
        intake.roster().zone(series.text("connecting_Domain.mRID"));
        for (Segment span : spans(series)) {
            if (own) {
                String subject = subject(series, mrid);
                starts(span)
                        .forEach(start -> add(
                                series,
                                new Answer(
                                        order + "." + Gate.stamp(start) + subject,
                                        status,
                                        reason,
                                        document.createdAt())));
            } else {
                bids.orders(mrid, span.start(), bidEnd(span), document, intake.roster())
                        .forEach(id -> add(
                                series,
                                new Answer("", status, reason, document.createdAt(), id, span.start(), span.end())));
            }
        }
    }

    private void add(Element series, Answer answer) {
        List<Fault> faults = InputRules.check(answer);
        if (!faults.isEmpty()) {
            throw series.fault("gives no answer: " + faults.get(0));
        } else if (!answered.add(List.of(answer.activation(), answer.order(), String.valueOf(answer.start())))) {
            throw series.fault(series.text("mRID") + " is answered twice for one time");
        }
        intake.add(answer);
    }

    private static List<Segment> spans(Element series) {
        var spans = new ArrayList<Segment>();
        for (Element period : Curve.periods(series)) {
            Segment span = period.get("timeInterval").interval();
            if (Duration.between(span.start(), span.end()).compareTo(LONGEST) > 0) {
                throw period.fault("is longer than any activation");
            }
            spans.add(span);
        }
        if (spans.isEmpty()) {
            throw series.fault("has no Period");
        }
        return spans;
    }

    /** The words of each reason, or its code if it has none. */
    private static String reason(Element series) {
        String text = series.all("Reason").stream()
                .map(reason -> reason.firstText("text", "code"))
                .filter(words -> !words.isEmpty())
                .collect(Collectors.joining("; "));
        return text.substring(0, Math.min(text.length(), Limits.REASON_LENGTH));
    }

    /** A direct activation runs past the frame of its bid, into that of the next. */
    private Instant bidEnd(Segment span) {
        long frame = BidFamily.frame(
                        document.process().equals("A46") ? BalancingProcess.RR : BalancingProcess.MFRR, intake)
                .toMillis();
        return Collections.min(
                List.of(span.end(), Instant.ofEpochMilli((span.start().toEpochMilli() / frame + 1) * frame)));
    }

    /** The end of an activation's id. */
    private String subject(Element series, String mrid) {
        Roster roster = intake.roster();
        return SeriesNames.unitIn(mrid)
                .map(code -> "."
                        + name(
                                series,
                                code,
                                units,
                                () -> roster.units().stream().map(Unit::name),
                                SeriesNames::ofUnit))
                .orElseGet(
                        () -> "~" + name(series, mrid, orders, () -> roster.orders().stream(), SeriesNames::ofOrder));
    }

    private static String name(
            Element series,
            String code,
            Map<String, String> byCode,
            Supplier<Stream<String>> names,
            UnaryOperator<String> coding) {
        if (!Codes.isShortened(code)) {
            return code;
        } else if (byCode.isEmpty()) {
            names.get().forEach(name -> byCode.put(coding.apply(name), name));
        }
        return Optional.ofNullable(byCode.get(code))
                .orElseThrow(() -> series.fault(
                        series.text("mRID") + " is the short name of no unit or activated order that is known"));
    }

    /** When the activation of each step starts. The first of a direct one does so within its step, at a time that the frame's id has. */
    private Stream<Instant> starts(Segment span) {
        Grid grid = intake.roster().grid();
        Instant delivery = delivery();
        return IntStream.range(grid.floor(span.start()), grid.ceil(span.end()))
                .mapToObj(step -> step == grid.floor(delivery) ? delivery : grid.start(step));
    }

    private Instant delivery() {
        Matcher direct = DIRECT_FRAME.matcher(order);
        if (!direct.matches()) {
            return Instant.EPOCH;
        }
        try {
            return Gate.directDelivery(Instant.from(STAMP.parse((direct.group(1) + "00000").substring(0, 18))));
        } catch (DateTimeException impossible) {
            throw document.header().get("order_MarketDocument.mRID").fault("names no frame");
        }
    }
}
