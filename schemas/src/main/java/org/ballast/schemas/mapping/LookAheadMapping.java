package org.ballast.schemas.mapping;

import static org.ballast.schemas.mapping.Fields.each;

import java.util.List;
import org.ballast.avro.AreaOutlookRecord;
import org.ballast.avro.MarginRecord;
import org.ballast.avro.MarginsRecord;
import org.ballast.avro.OutlookStepRecord;
import org.ballast.avro.ProspectRecord;
import org.ballast.model.decision.Margin;
import org.ballast.model.decision.MechanismResult;
import org.ballast.model.name.Labels;
import org.ballast.model.need.AreaOutlook;
import org.ballast.model.need.Prospect;

/** Outlooks, prospects and margins, to and from Avro. */
public final class LookAheadMapping {

    private LookAheadMapping() {}

    public static MarginsRecord marginsRecord(MechanismResult result) {
        return new MarginsRecord(
                GateMapping.record(result.gate()), result.area(), each(result.margins(), LookAheadMapping::record));
    }

    static MarginRecord record(Margin margin) {
        return new MarginRecord(
                margin.start(),
                margin.needMw(),
                margin.upMw(),
                margin.downMw(),
                margin.startableMw(),
                margin.orderBy(),
                margin.importMw(),
                margin.exportMw(),
                Labels.of(margin.alert()));
    }

    static ProspectRecord record(Prospect step) {
        return new ProspectRecord(
                step.start(),
                step.needMw(),
                step.promisedMw(),
                step.importMw(),
                step.importPrice(),
                step.exportMw(),
                step.exportPrice());
    }

    static AreaOutlookRecord record(AreaOutlook outlook) {
        return new AreaOutlookRecord(
                outlook.area(),
                each(
                        outlook.steps(),
                        step -> new OutlookStepRecord(
                                step.needKw(),
                                step.upKw(),
                                step.downKw(),
                                step.startableKw(),
                                step.upValue(),
                                step.downValue())));
    }

    public static List<Margin> margins(List<MarginRecord> steps) {
        return each(
                steps,
                step -> new Margin(
                        step.getStart(),
                        step.getNeedMw(),
                        step.getUpMw(),
                        step.getDownMw(),
                        step.getStartableMw(),
                        step.getOrderBy(),
                        step.getImportMw(),
                        step.getExportMw()));
    }

    static Prospect prospect(ProspectRecord step) {
        return new Prospect(
                step.getStart(),
                step.getNeedMw(),
                step.getPromisedMw(),
                step.getImportMw(),
                step.getImportPrice(),
                step.getExportMw(),
                step.getExportPrice());
    }

    static AreaOutlook outlook(AreaOutlookRecord record) {
        return new AreaOutlook(
                record.getArea(),
                each(
                        record.getSteps(),
                        step -> new AreaOutlook.Step(
                                step.getNeedKw(),
                                step.getUpKw(),
                                step.getDownKw(),
                                step.getStartableKw(),
                                step.getUpValue(),
                                step.getDownValue())));
    }
}
