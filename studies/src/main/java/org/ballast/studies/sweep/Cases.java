package org.ballast.studies.sweep;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.ballast.model.amount.Amounts;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Fault;
import org.ballast.model.settings.Settings;
import org.ballast.studies.sweep.StudyFile.Axis;
import org.ballast.studies.sweep.StudyFile.Level;
import org.ballast.studies.sweep.StudyFile.Setting;

/** Multiplies a study's axes out, and holds each case's settings against the scenario's. */
final class Cases {
    private static final String EVERY_AREA = "areas.*.";

    private Cases() {}

    /**
     * The last axis varies fastest.
     *
     * @throws BadInputException if there are too many, if two axes set one thing, or if none can run
     */
    static List<Case> of(StudyFile file, Settings scenario) {
        double runs = file.axes.stream()
                .mapToDouble(axis -> axis.levels().size())
                .reduce(Math.max(1, file.seeds), (a, b) -> a * b);
        if (runs > StudyFile.MOST_RUNS) {
            throw new BadInputException(
                    file.name,
                    "asks for " + Amounts.text(runs) + " runs, and " + StudyFile.MOST_RUNS + " are the most; split it");
        }
        List<List<Level>> points = List.of(List.of());
        for (Axis axis : file.axes) {
            points = points.stream()
                    .flatMap(point -> axis.levels().stream()
                            .map(level -> Stream.concat(point.stream(), Stream.of(level))
                                    .toList()))
                    .toList();
        }
        var faults = new LinkedHashSet<Fault>();
        List<Case> cases = points.stream()
                .map(point -> check(file, point, scenario, faults))
                .toList();
        if (cases.stream().noneMatch(point -> point.refusal().isEmpty())) {
            throw new BadInputException(List.copyOf(faults));
        }
        return cases;
    }

    private static Case check(StudyFile file, List<Level> levels, Settings scenario, Set<Fault> allFaults) {
        var varied = new TreeMap<String, Setting>();
        for (Level level : levels) {
            byKey(level.settings(), scenario).forEach((key, setting) -> {
                Setting other = varied.put(key, setting);
                if (other != null) {
                    throw new BadInputException(
                            setting.place(), "'" + key + "' is also set by another axis, at " + other.place());
                }
            });
        }
        SortedMap<String, Setting> all = byKey(file.common, scenario);
        all.putAll(varied);
        List<String> assignments = all.entrySet().stream()
                .map(entry -> entry.getKey() + "=" + entry.getValue().value())
                .toList();
        List<Fault> faults = List.of();
        try {
            scenario.with(assignments);
        } catch (BadInputException refused) {
            faults = refused.faults().stream()
                    .map(fault -> {
                        Setting setting = all.get(fault.place());
                        return new Fault(
                                setting == null
                                        ? file.name + " (" + fault.place() + ")"
                                        : setting.place() + " (" + setting.key() + ")",
                                fault.cause());
                    })
                    .distinct()
                    .toList();
        }
        allFaults.addAll(faults);
        return new Case(
                levels.stream().map(Level::name).toList(),
                assignments,
                faults.stream().map(Fault::toString).collect(Collectors.joining("; ")));
    }

    /** What names one area outranks what is set for them all. */
    private static SortedMap<String, Setting> byKey(List<Setting> settings, Settings scenario) {
        var byKey = new TreeMap<String, Setting>();
        for (Setting setting : settings) {
            if (setting.key().startsWith(EVERY_AREA)) {
                scenario.areas()
                        .forEach(area -> byKey.putIfAbsent(
                                "areas." + area.name() + "." + setting.key().substring(EVERY_AREA.length()), setting));
            } else {
                byKey.put(setting.key(), setting);
            }
        }
        return byKey;
    }
}
