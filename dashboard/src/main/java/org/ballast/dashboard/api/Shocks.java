package org.ballast.dashboard.api;

import java.util.List;
import org.ballast.dashboard.summary.Outages;
import org.ballast.model.decision.Cut;

/** The tables of outages and of cuts, which several pages have. */
final class Shocks {
    private static final int PAGE_SIZE = 8;
    static final Table<Outages.Outage> OUTAGES = new Table<Outages.Outage>(PAGE_SIZE)
            .facet("unit", Outages.Outage::unit)
            .facet("zone", Outages.Outage::zone)
            .column("start", Outages.Outage::start)
            .column("mw", Outages.Outage::mw);
    static final Table<Cut> CUTS = new Table<Cut>(PAGE_SIZE)
            .facet("subject", Cut::subject)
            .facet("rule", Cut::rule)
            .text("detail", Cut::detail)
            .column("time", Cut::time)
            .column("start", Cut::start);

    private Shocks() {}

    static Table.Page<Outages.Outage> outages(List<Outages.Outage> outages, Query query) {
        return OUTAGES.page(
                outages.stream()
                        .filter(outage -> query.sight().unit(outage.unit()))
                        .toList(),
                query.table("outages"));
    }

    static Table.Page<Cut> cuts(List<Cut> cuts, Query query) {
        return CUTS.page(cuts.stream().filter(query.sight()::cut).toList(), query.table("cuts"));
    }
}
