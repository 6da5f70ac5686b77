package org.ballast.schemas.mapping;

import static org.ballast.schemas.mapping.Fields.label;

import java.time.Duration;
import java.util.ArrayList;
import java.util.TreeMap;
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
import org.ballast.schemas.registry.DoubleList;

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
        double[] values = new double[profile.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = profile.at(profile.first() + i);
        }
        return new ProfileRecord(profile.first(), new DoubleList(values));
    }

    public static UnitState state(UnitStateRecord record) {
        var series = new TreeMap<Series, Profile>();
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
        return Profile.of(record.getFirst(), DoubleList.values(record.getValues()));
    }
}
