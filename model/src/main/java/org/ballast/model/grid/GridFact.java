package org.ballast.model.grid;

import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.settings.Settings;
import org.ballast.model.unit.UnitType;

/** What the fleet tells of the grid at a gate. Powers are in MW on the 0.001 lattice, and are added up as whole kW. */
public sealed interface GridFact
        permits GridPart,
                GridFact.Span,
                GridFact.Power,
                GridFact.Connection,
                GridFact.Exports,
                GridFact.LineSeries,
                DomainRow {
    /** The steps [from, to) that the other facts cover, and the settings in force. */
    record Span(Settings settings, int from, int to) implements GridFact {}

    /** What a site's units are to the grid. */
    enum Role {
        /** They say where an area's need is taken from. */
        LOAD,
        FIXED,
        MOVABLE;

        public static Role of(UnitType type) {
            return type == UnitType.LOAD ? LOAD : type.moves() ? MOVABLE : FIXED;
        }
    }

    /** The sums of one partition's units of one role at one site. */
    record Power(Site site, Role role, Profile plans, Profile bases, Profile positions) implements GridFact {}

    /** Where a unit's orders act. */
    record Connection(String unit, Site site) implements GridFact {}

    /**
     * An area's exports less its imports.
     *
     * @param traded what auctions have added to them
     * @param balance T1: the same with what outside orders have shifted
     */
    record Exports(String area, Profile declared, Profile traded, Profile balance) implements GridFact {}

    /** A series of a line; NaN where it has no value. */
    record LineSeries(String line, Series series, Profile values) implements GridFact {}
}
