package org.ballast.bsp.fleet;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.ballast.model.decision.Notice;
import org.ballast.model.input.Input;
import org.ballast.model.name.Labels;
import org.ballast.model.position.UnitLedger;
import org.ballast.model.series.Piece;
import org.ballast.model.series.Timeline;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.Unit;

/** What an operator is told of input that does not do what its sender may think. */
final class InputNotices {
    /** Clocks differ a little, which is no news. */
    private static final Duration SKEW = Duration.ofMinutes(5);

    private InputNotices() {}

    /** S1. To be called before the update is applied. */
    static List<Notice> of(Update update, Instant arrival, Timeline timeline) {
        var notices = new ArrayList<Notice>();
        BiConsumer<Notice.Kind, String> say =
                (kind, detail) -> notices.add(new Notice(arrival, kind, update.subject(), detail));
        String series = Labels.of(update.series());
        if (update.reset()) {
            say.accept(Notice.Kind.SERIES_RESET, "its " + series + " was reset, so any update overrules what it held");
        }
        if (update.issuedAt().isAfter(arrival.plus(SKEW))) {
            say.accept(
                    Notice.Kind.ISSUED_AHEAD,
                    "an update of its " + series + " is dated " + update.issuedAt()
                            + ", and counts as issued when it arrived");
        }
        Piece winner = timeline.overruling(update.arrivedAt(arrival), arrival);
        if (winner != null) {
            say.accept(
                    Notice.Kind.UPDATE_LOST,
                    "an update of its " + series + " from " + update.start() + " to " + update.end() + ", "
                            + rank(update.revision(), update.issuedAt()) + ", changed nothing: "
                            + rank(winner.revision(), Instant.ofEpochMilli(winner.issuedAt())) + " overrules it");
        }
        return notices;
    }

    private static String rank(long revision, Instant issuedAt) {
        return "revision " + revision + (issuedAt.equals(Input.OUTSET) ? "" : " of " + issuedAt);
    }

    /** To be called before a unit gets new standing data. */
    static Optional<Notice> ofRetirement(Unit next, UnitLedger ledger, Instant arrival) {
        return Objects.equals(
                        next.retiredAt(), ledger.unit().map(Unit::retiredAt).orElse(null))
                ? Optional.empty()
                : Optional.of(new Notice(
                        arrival,
                        Notice.Kind.RETIRED,
                        next.name(),
                        next.retiredAt() == null
                                ? "its retirement is called off"
                                : "it is retired from " + next.retiredAt()
                                        + ", and from then on has no power and offers nothing"));
    }

    /** For a unit that is still in service. */
    static Optional<Notice> ofRemoval(Units.Member member, Settings next, Instant now) {
        Unit unit = member.unit();
        int step = next.grid().floor(now);
        long standing = member.ledger().entries().from(step).values().stream()
                .flatMap(entry -> entry.commitments().stream())
                .filter(commitment -> commitment.standingMw() != 0)
                .count();
        if (next.areaOfZone(unit.zone()).isPresent() || (unit.isRetired(next.grid(), step) && standing == 0)) {
            return Optional.empty();
        }
        return Optional.of(new Notice(
                now,
                Notice.Kind.AREA_REMOVED,
                unit.name(),
                "its zone " + unit.zone() + " has left area " + member.area().name()
                        + " and is in none, so it is neither balanced nor settled"
                        + (standing == 0 ? "" : ", though " + standing + " of its activations still stand")
                        + "; retire it, or move it to another zone"));
    }
}
