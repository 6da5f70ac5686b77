package org.ballast.feeds.scenario;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.ballast.feeds.table.Columns;
import org.ballast.feeds.table.Table;
import org.ballast.feeds.table.TextSource;
import org.ballast.model.input.BadInputException;
import org.ballast.model.input.Failures;
import org.ballast.model.name.Labels;
import org.ballast.model.series.Series;

/** The CSV files of a scenario. */
enum ScenarioFile {
    BUSES("name", "zone,load,issued_at"),
    LINES("name,from,to,reactance", "rating,type,set_point,phase_shift,issued_at"),
    UNITS(
            "name,type,zone",
            "portfolio,fuel,min_power,max_power,ramp,variable_cost,startup_cost,notice,startup_time,shutdown_time,"
                    + "min_on,min_off,min_stable,transition_time,min_energy,max_energy,charge_efficiency,"
                    + "discharge_efficiency,curtailment,fragments,spreads,eic,issued_at,bus,retired_at"),
    SERIES("subject,series,start,end,value", "issued_at,end_value,revision"),
    WATER_VALUES("unit,time,energy,value", ""),
    ORDERS(
            "id,party,zone,direction,start,end,min_mw,max_mw,price",
            "process,issued_at,unit,kind,block,frame_start,status,accepted_mw,direct"),
    COUPLINGS("id,type,orders", "process,frame_start,issued_at"),
    LINKS("order,earlier_order,when_activated,enables", "process,frame_start,issued_at,counts"),
    ANSWERS("issued_at,activation,status", "reason,order,start,end");

    private final String required;
    private final String optional;

    ScenarioFile(String required, String optional) {
        this.required = required;
        this.optional = optional;
    }

    Columns columns() {
        return Columns.of(required, optional);
    }

    String fileName() {
        return Labels.of(this) + ".csv";
    }

    /** The kind of the table in a file or sheet of this name, less its extension. Series may have several tables. */
    static Optional<ScenarioFile> byName(String name) {
        String key = Columns.key(name);
        return Arrays.stream(values())
                .filter(kind -> key.equals(Labels.of(kind)))
                .findFirst()
                .or(() -> Optional.of(SERIES).filter(kind -> key.startsWith("series") || isSeries(key)));
    }

    /** {@code flows.csv} is a result file. */
    private static boolean isSeries(String key) {
        return Labels.find(Series.class, key)
                .or(() -> Labels.find(Series.class, key.replaceFirst("s$", "")).filter(series -> series != Series.FLOW))
                .isPresent();
    }

    static Optional<ScenarioFile> byHeader(TextSource source) {
        return Arrays.stream(values())
                .filter(kind -> kind == BUSES
                        ? Table.columns(source, ScenarioFile::headsBuses).isPresent()
                        : Table.fits(source, kind.columns()))
                .findFirst();
    }

    /** Many tables have a column of names, so only one with no foreign column is taken for buses. */
    private static boolean headsBuses(List<String> header) {
        List<String> keys = header.stream()
                .filter(name -> !name.isEmpty() && !Columns.isNote(name))
                .map(Columns::key)
                .toList();
        return keys.contains("name") && BUSES.columns().all().containsAll(keys);
    }

    /** The files of a folder, by name. */
    static List<Path> list(Path folder) {
        try (Stream<Path> files = Files.list(folder)) {
            return files.sorted(Comparator.comparing(file -> String.valueOf(file.getFileName())))
                    .toList();
        } catch (IOException failure) {
            throw new BadInputException(folder.toString(), "cannot be read: " + Failures.describe(failure));
        }
    }
}
