package org.ballast.optimizer;

import com.sun.jna.Library;
import com.sun.jna.Pointer;
import org.jspecify.annotations.Nullable;

/** The part of the HiGHS C API that is used. A call returns 0 for success, 1 for a warning and -1 for an error. */
interface Highs extends Library {
    int ERROR = -1;
    int ROW_WISE = 2;
    int MINIMISE = 1;
    int SOLUTION_FEASIBLE = 2;
    int MODEL_OPTIMAL = 7;
    int MODEL_INFEASIBLE = 8;
    int MODEL_TIME_LIMIT = 13;

    String Highs_version();

    Pointer Highs_create();

    void Highs_destroy(Pointer highs);

    int Highs_setOptionValue(Pointer highs, String option, String value);

    int Highs_resetOptions(Pointer highs);

    int Highs_passMip(
            Pointer highs,
            int columns,
            int rows,
            int nonZeros,
            int format,
            int sense,
            double offset,
            double[] cost,
            double[] lower,
            double[] upper,
            double[] rowLower,
            double[] rowUpper,
            int[] start,
            int[] index,
            double[] value,
            int[] integrality);

    int Highs_addVars(Pointer highs, int columns, double[] lower, double[] upper);

    int Highs_addRows(
            Pointer highs,
            int rows,
            double[] lower,
            double[] upper,
            int nonZeros,
            int[] start,
            int[] index,
            double[] value);

    int Highs_changeObjectiveOffset(Pointer highs, double offset);

    int Highs_changeColsCostByRange(Pointer highs, int first, int last, double[] cost);

    int Highs_changeColsBoundsByRange(Pointer highs, int first, int last, double[] lower, double[] upper);

    int Highs_changeColsIntegralityByRange(Pointer highs, int first, int last, int[] integrality);

    int Highs_changeRowsBoundsByRange(Pointer highs, int first, int last, double[] lower, double[] upper);

    int Highs_setSolution(
            Pointer highs,
            double[] values,
            @Nullable Pointer rowValues,
            @Nullable Pointer reducedCosts,
            @Nullable Pointer duals);

    int Highs_zeroAllClocks(Pointer highs);

    int Highs_run(Pointer highs);

    double Highs_getRunTime(Pointer highs);

    int Highs_getModelStatus(Pointer highs);

    double Highs_getObjectiveValue(Pointer highs);

    int Highs_getIntInfoValue(Pointer highs, String info, int[] value);

    int Highs_getDoubleInfoValue(Pointer highs, String info, double[] value);

    int Highs_getSolution(Pointer highs, double[] values, double[] reducedCosts, double[] rowValues, double[] duals);

    int Highs_passColName(Pointer highs, int column, String name);

    int Highs_passRowName(Pointer highs, int row, String name);

    int Highs_writeModel(Pointer highs, String file);
}
