package org.ballast.feeds.result;

import java.util.List;
import org.ballast.feeds.table.Columns;
import org.ballast.model.name.Labels;

/** The CSV files of a result folder. Rows are sorted by their leading columns, with labels in alphabetical order. */
enum ResultFile {
    ORDERS(
            "process,frame_start,id,party,unit,zone,direction,kind,block,start,end,min_mw,max_mw,price,status,accepted_mw"),
    COUPLINGS("process,frame_start,id,type,orders"),
    NEEDS("process,frame_start,area,start,need_mw,submitted_mw,units_without_plan"),
    PRICES("process,zone,start,price"),
    FLOWS("process,border,start,mw"),
    ACTIVATIONS("process,frame_start,unit,start,end,mw,price", "id,purpose,reason"),
    MECHANISM("frame_start,area,start,need_mw,unserved_mwh,spilled_mwh,cost,status,gap"),
    POSITIONS("unit,start,base_mw,activated_mw,position_mw,stored_mwh"),
    PORTFOLIOS("portfolio,start,position_mw"),
    REJECTED("arrival,topic,key,reason"),
    NOTICES("", "time,kind,subject,detail"),
    LIMITS("process,frame_start,unit,start,end,direction,kind,rule,from_mw,to_mw,detail"),
    OUTCOMES("process,frame_start,id,reason,make_whole,detail"),
    AUCTIONS("process,frame_start,status,gap,welfare,cost,matched_mwh,detail"),
    OUTSIDE("process,frame_start,id"),
    ZONES("unit,zone"),
    NOTES("process,frame_start,area,note"),
    GATES("process,frame_start,gate,time,status,detail"),
    MARGINS("", "frame_start,area,start,need_mw,up_mw,down_mw,startable_mw,order_by,import_mw,export_mw,alert"),
    CUTS("", "time,subject,start,activation,from_mw,to_mw,rule,detail,position_mw,gate"),
    SETTLEMENT(
            "",
            "portfolio,unit,start,instructed_mwh,delivered_mwh,payment,area,reference_mw,actual_mw,shortfall_mwh,non_delivery_charge,version"),
    PAYMENTS(
            "",
            "unit,start,activation,process,price,instructed_mwh,cut_mwh,delivered_mwh,for_energy,startup_cost,make_whole,payment"),
    BALANCE("", "area,start,imbalance_mw,imbalance_price,basis,version"),
    IMBALANCES("", "portfolio,start,imbalance_mwh,charge,imbalance_charge,non_delivery_charge,version"),
    LINE_FLOWS("", "line,start,planned_mw,flow_mw,rating_mw,overload_mw,unbalanced_mw,cause,worst_loss,after_loss_mw");

    private final String first;
    private final String added;

    ResultFile(String header) {
        this(header, "");
    }

    /**
     * @param first the columns that it had in release 0.1.0; empty if that had no such file
     * @param added those that came later, which an older folder lacks
     */
    ResultFile(String first, String added) {
        this.first = first;
        this.added = added;
    }

    String header() {
        return first.isEmpty() || added.isEmpty() ? first + added : first + "," + added;
    }

    /** Whether a folder of any release has it. */
    boolean isInEveryFolder() {
        return !first.isEmpty();
    }

    String fileName() {
        return Labels.of(this) + ".csv";
    }

    Columns columns() {
        return new Columns(
                List.of((first.isEmpty() ? added : first).split(",", -1)),
                first.isEmpty() || added.isEmpty() ? List.of() : List.of(added.split(",", -1)),
                true);
    }
}
