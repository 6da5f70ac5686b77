package org.ballast.feeds.elexon;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.ballast.feeds.intake.Claims;
import org.ballast.feeds.intake.FeedFile;
import org.ballast.feeds.intake.Intake;
import org.ballast.feeds.intake.Roster;
import org.ballast.feeds.intake.Spans;
import org.ballast.feeds.intake.Versions;
import org.ballast.feeds.table.Spelling;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Input;
import org.ballast.model.series.Segment;
import org.ballast.model.series.Series;
import org.ballast.model.series.Update;
import org.ballast.model.settings.Settings;
import org.ballast.model.time.Grid;

/** Reads Great Britain's balancing data. Files are gathered first, as a unit's type depends on several of them. */
public final class ElexonReader {
    /** The settings that suit settlement periods, where the user gives none. */
    public static final List<String> DEFAULTS =
            List.of("timezone=Europe/London", "processes=[bm]", "bm.every=PT30M", "bm.frame=PT30M");

    private static final String ZONE = "gb";
    private static final String ZONE_EIC = "10YGB----------A";

    private final Intake intake;
    private final Declarations declarations;

    public ElexonReader(Intake intake) {
        this.intake = intake;
        this.declarations = new Declarations(intake);
    }

    public void readJson(FeedFile file) {
        if (InsightsJson.read(file, record -> declarations.add(file, record)) == 0) {
            intake.warn(file.name(), "has no records");
        }
    }

    /** Legacy BMRS rows, an Insights download, or a table with a column per unit. */
    public void readTable(FeedFile file, Spelling spelling) {
        if (!ElexonTables.read(file, spelling, declarations, intake)) {
            intake.warn(file.name(), "has no records");
        }
    }

    /** Adds what was read to the intake. The registry gives units of its own only when it comes alone. */
    public void finish(Claims claims, Versions versions) {
        declarations.joinAliases();
        boolean alone = declarations.units().stream().allMatch(unit -> !unit.hasData() && unit.acceptances.isEmpty());
        List<BmUnit> units = declarations.units().stream()
                .filter(unit -> alone || unit.hasData())
                .toList();
        String zone = units.isEmpty() || !intake.roster().addsUnits() ? ZONE : zone();
        units.forEach(unit -> new UnitInputs(unit, intake, claims, versions).add(zone));
        if (hasAcceptances() && !intake.isHistory()) {
            intake.warn(UnitInputs.PLACE, "acceptances are the operator's own decisions, and are not sent");
        }
    }

    private String zone() {
        Roster roster = intake.roster();
        return roster.zone(ZONE)
                .or(() -> roster.zone(ZONE_EIC))
                .or(() -> roster.zone(ZONE.toUpperCase(Locale.ROOT)))
                .or(() -> roster.zones().stream()
                        .findFirst()
                        .filter(only -> roster.zones().size() == 1))
                .orElseThrow(() -> new BadInputException(
                        UnitInputs.PLACE, "new units need a zone named gb, or an area whose eic is " + ZONE_EIC));
    }

    public boolean hasAcceptances() {
        return declarations.units().stream().anyMatch(unit -> !unit.acceptances.isEmpty());
    }

    /** Whether any unit was read. */
    public boolean isEmpty() {
        return declarations.units().isEmpty();
    }

    /**
     * Gives the zone a balance over the settings' period. Notified plans do not add up to 0, as not all demand is
     * notified. With acceptances, the need becomes their net volume; without, it is what limits cut from the plans.
     */
    public void addBalance(Settings settings) {
        Grid grid = settings.grid();
        int from = grid.floor(requireNonNull(settings.from()));
        int to = grid.ceil(requireNonNull(settings.to()));
        boolean real = hasAcceptances();
        declarations.units().forEach(unit -> planNothingWhereAccepted(unit, grid.start(from), grid.start(to)));
        var accepted = new Acceptances(declarations.units(), grid, from, to);
        new NotifiedBalance(settings, from, to, real)
                .updates(zone(), intake.inputs(), accepted::netMw)
                .forEach(intake::add);
        intake.found(
                real
                        ? accepted.summary() + " That net volume is the need."
                        : "The balance is the sum of the plans, so a need arises only where a limit cuts a plan.");
    }

    /** Elexon counts a missing plan as 0 MW. Where the unit offers volume, it gets that plan, so that it can be moved. */
    private void planNothingWhereAccepted(BmUnit unit, Instant from, Instant to) {
        List<Segment> planned = unit.plans.stream().map(BmUnit.Level::segment).toList();
        List<Segment> accepted = unit.acceptances.stream()
                .flatMap(level -> Spans.cut(level.segment(), from, to).stream())
                .toList();
        if (!Spans.minus(accepted, planned).isEmpty()) {
            intake.warn(UnitInputs.PLACE, "has an acceptance where it has no PN, which is taken as 0 MW", unit.id);
            intake.roster()
                    .unit(List.of(unit.id))
                    .ifPresent(known -> intake.add(new Update(
                            known.name(), Series.PLAN, Input.OUTSET, 0, Spans.minus(unit.offered(), planned))));
        }
    }
}
