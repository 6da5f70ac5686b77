package org.ballast.schemas.mapping;

import static org.ballast.schemas.mapping.Fields.label;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import org.ballast.avro.ProfileRecord;
import org.ballast.avro.SeriesProfileRecord;
import org.ballast.avro.UnitStateRecord;
import org.ballast.model.gate.Gate;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Profile;
import org.ballast.model.series.Series;
import org.ballast.model.time.Grid;
import org.ballast.model.unit.UnitRules;
import org.ballast.model.unit.UnitState;

/** A unit's state, to and from Avro. */
public final class StateMapping {
    private StateMapping() {}

    public static UnitStateRecord record(Gate gate, String area, UnitState state) {
        var series = new ArrayList<SeriesProfileRecord>();
        state.series()
                .forEach((name, profile) -> series.add(new SeriesProfileRecord(Labels.of(name), record(profile))));
        return new UnitStateRecord(
                GateMapping.record(gate),
                area,
                InputMapping.unitRecord(state.unit()),
                (int) state.grid().step().toMinutes(),
                state.from(),
                state.to(),
                state.horizon(),
                record(state.bases()),
                record(state.positions()),
                record(state.planned()),
                record(state.storedLevels()),
                record(state.activatedByRr()),
                record(state.activatedByMfrr()),
                series,
                state.rules().startRamp(),
                state.rules().lossesPriced());
    }

    public static ProfileRecord record(Profile profile) {
        var values = new ArrayList<Double>(profile.size());
        for (int i = 0; i < profile.size(); i++) {
            values.add(profile.at(profile.first() + i));
        }
        return new ProfileRecord(profile.first(), values);
    }

    public static UnitState state(UnitStateRecord record) {
        var series = new EnumMap<Series, Profile>(Series.class);
        record.getSeries()
                .forEach(each ->
                        series.put(label(Series.class, "series", each.getSeries()), profile(each.getProfile())));
        return new UnitState(
                InputMapping.unit(record.getUnit()),
                new Grid(Duration.ofMinutes(record.getStepMinutes())),
                record.getFromStep(),
                record.getToStep(),
                record.getHorizonStep(),
                profile(record.getBases()),
                profile(record.getPositions()),
                profile(record.getPlanned()),
                profile(record.getStoredLevels()),
                profile(record.getActivatedByRr()),
                profile(record.getActivatedByMfrr()),
                series,
                new UnitRules(record.getStartRamp(), record.getLossesPriced()));
    }

    public static Profile profile(ProfileRecord record) {
        double[] values = new double[record.getValues().size()];
        Arrays.setAll(values, record.getValues()::get);
        return Profile.of(record.getFirst(), values);
    }
}
