package org.ballast.feeds.result;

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
    ACTIVATIONS("process,frame_start,unit,start,end,mw,price"),
    MECHANISM("frame_start,area,start,need_mw,unserved_mwh,spilled_mwh,cost,status,gap"),
    POSITIONS("unit,start,base_mw,activated_mw,position_mw,stored_mwh"),
    PORTFOLIOS("portfolio,start,position_mw"),
    REJECTED("arrival,topic,key,reason"),
    LIMITS("process,frame_start,unit,start,end,direction,kind,rule,from_mw,to_mw,detail"),
    OUTCOMES("process,frame_start,id,reason,make_whole,detail"),
    AUCTIONS("process,frame_start,status,gap,welfare,cost,matched_mwh,detail"),
    OUTSIDE("process,frame_start,id"),
    ZONES("unit,zone"),
    NOTES("process,frame_start,area,note"),
    GATES("process,frame_start,gate,time,status,detail"),
    MARGINS("frame_start,area,start,need_mw,up_mw,down_mw,startable_mw,order_by,import_mw,export_mw,alert");

    private final String header;

    ResultFile(String header) {
        this.header = header;
    }

    String header() {
        return header;
    }

    String fileName() {
        return Labels.of(this) + ".csv";
    }

    Columns columns() {
        return Columns.atLeast(header.split(",", -1));
    }
}
