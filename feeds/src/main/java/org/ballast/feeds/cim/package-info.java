/**
 * Reads and writes IEC 62325 (CIM) market documents. It may use the model and the intake, and no other format.
 */
package org.ballast.feeds.cim;
