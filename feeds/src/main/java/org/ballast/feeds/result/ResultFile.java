package org.ballast.feeds.result;

import static org.ballast.feeds.result.ResultDetail.AREAS;
import static org.ballast.feeds.result.ResultDetail.FULL;
import static org.ballast.feeds.result.ResultDetail.UNITS;

import java.util.List;
import java.util.stream.Stream;
import org.ballast.feeds.table.Columns;
import org.ballast.model.name.Labels;

/**
 * The tables of a result folder. A column holds text unless a type follows its name. Rows are sorted by their leading columns, with labels in alphabetical order.
 */
enum ResultFile {
    ORDERS(
            FULL,
            "process,frame_start:time,id,party,unit,zone,direction,kind,block,start:time,end:time,min_mw:number,max_mw:number,price:number,status,accepted_mw:number"),
    COUPLINGS(FULL, "process,frame_start:time,id,type,orders"),
    NEEDS(
            AREAS,
            "process,frame_start:time,area,start:time,need_mw:number,submitted_mw:number,units_without_plan:whole"),
    PRICES(AREAS, "process,zone,start:time,price:number", "direct_frame:time"),
    FLOWS(AREAS, "process,border,start:time,mw:number", "direct_frame:time"),
    ACTIVATIONS(UNITS, "process,frame_start:time,unit,start:time,end:time,mw:number,price:number", "id,purpose,reason"),
    MECHANISM(
            AREAS,
            "frame_start:time,area,start:time,need_mw:number,unserved_mwh:number,spilled_mwh:number,cost:number,status,gap:number"),
    POSITIONS(UNITS, "unit,start:time,base_mw:number,activated_mw:number,position_mw:number,stored_mwh:number"),
    PORTFOLIOS(AREAS, "portfolio,start:time,position_mw:number"),
    REJECTED(AREAS, "arrival:time,topic,key,reason"),
    NOTICES(AREAS, "", "time:time,kind,subject,detail"),
    LIMITS(
            FULL,
            "process,frame_start:time,unit,start:time,end:time,direction,kind,rule,from_mw:number,to_mw:number,detail"),
    OUTCOMES(FULL, "process,frame_start:time,id,reason,make_whole:number,detail"),
    AUCTIONS(AREAS, "process,frame_start:time,status,gap:number,welfare:number,cost:number,matched_mwh:number,detail"),
    OUTSIDE(FULL, "process,frame_start:time,id"),
    ZONES(UNITS, "unit,zone"),
    NOTES(AREAS, "process,frame_start:time,area,note"),
    GATES(AREAS, "process,frame_start:time,gate,time:time,status,detail"),
    MARGINS(
            AREAS,
            "",
            "frame_start:time,area,start:time,need_mw:number,up_mw:number,down_mw:number,startable_mw:number,order_by:time,import_mw:number,export_mw:number,alert"),
    CUTS(
            AREAS,
            "",
            "time:time,subject,start:time,activation,from_mw:number,to_mw:number,rule,detail,position_mw:number,gate"),
    SETTLEMENT(
            UNITS,
            "",
            "portfolio,unit,start:time,instructed_mwh:number,delivered_mwh:number,payment:number,area,reference_mw:number,actual_mw:number,shortfall_mwh:number,non_delivery_charge:number,version:whole"),
    PAYMENTS(
            UNITS,
            "",
            "unit,start:time,activation,process,price:number,instructed_mwh:number,cut_mwh:number,delivered_mwh:number,for_energy:number,startup_cost:number,make_whole:number,payment:number"),
    BALANCE(AREAS, "", "area,start:time,imbalance_mw:number,imbalance_price:number,basis,version:whole"),
    IMBALANCES(
            AREAS,
            "",
            "portfolio,start:time,imbalance_mwh:number,charge:number,imbalance_charge:number,non_delivery_charge:number,version:whole"),
    LINE_FLOWS(
            UNITS,
            "",
            "line,start:time,planned_mw:number,flow_mw:number,rating_mw:number,overload_mw:number,unbalanced_mw:number,cause,worst_loss,after_loss_mw:number"),
    ANSWER_RESULTS(UNITS, "", "unit,start:time,activation,time:time,status,late,stands,reason");

    record Column(String name, Type type) {
        enum Type {
            TEXT,
            TIME,
            NUMBER,
            WHOLE
        }
    }

    private final ResultDetail least;
    private final String first;
    private final String added;

    ResultFile(ResultDetail least, String columns) {
        this(least, columns, "");
    }

    /**
     * @param least the least detail at which it is written
     * @param first the columns that it had in release 0.1.0; empty if that had no such file
     * @param added those that came later, which an older folder lacks
     */
    ResultFile(ResultDetail least, String first, String added) {
        this.least = least;
        this.first = first;
        this.added = added;
    }

    List<Column> typedColumns() {
        return parse(first + "," + added);
    }

    private static List<Column> parse(String columns) {
        return Stream.of(columns.split(",", -1))
                .filter(column -> !column.isEmpty())
                .map(column -> (column + ":text").split(":", -1))
                .map(parts -> new Column(
                        parts[0], Labels.find(Column.Type.class, parts[1]).orElseThrow()))
                .toList();
    }

    private static List<String> names(String columns) {
        return parse(columns).stream().map(Column::name).toList();
    }

    String header() {
        return String.join(",", columns().all());
    }

    /** Whether release 0.1.0 wrote it. */
    boolean isReleased() {
        return !first.isEmpty();
    }

    ResultDetail leastDetail() {
        return least;
    }

    boolean isWrittenAt(ResultDetail detail) {
        return detail.compareTo(least) <= 0;
    }

    String fileName(ResultFormat format) {
        return Labels.of(this) + "." + Labels.of(format);
    }

    Columns columns() {
        return isReleased()
                ? new Columns(names(first), names(added), true)
                : new Columns(names(added), List.of(), true);
    }
}
