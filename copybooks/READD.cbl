      * Reads a Y1/Y5 file through the copybooks and adds up each batch
      * again. Prints a line per batch. Ends with 1 if one is out of
      * balance. The file has fixed 289-byte records, with its text in
      * EBCDIC or ASCII.
      *
      *   cobc -x -std=ibm -I copybooks copybooks/READD.cbl
      *   DD_BATCHES=path/to/file ./READD
       IDENTIFICATION DIVISION.
       PROGRAM-ID. READD.
       ENVIRONMENT DIVISION.
       INPUT-OUTPUT SECTION.
       FILE-CONTROL.
           SELECT BATCH-FILE ASSIGN TO BATCHES
               ORGANIZATION IS SEQUENTIAL.
       DATA DIVISION.
       FILE SECTION.
       FD  BATCH-FILE RECORDING MODE IS F.
       01  FILE-RECORD        PIC X(289).
       WORKING-STORAGE SECTION.
       COPY Y1.
       COPY Y5.
       01  RECORD-TYPE        PIC X(2).
           88  IS-HEADER      VALUES X'E8F1' X'5931'.
           88  IS-ITEM        VALUES X'E8F5' X'5935'.
           88  NO-MORE        VALUE HIGH-VALUES.
       01  SUMS.
           05  SUM-COUNT      PIC S9(9) COMP-3.
           05  SUM-HOURS      PIC S9(13)V99 COMP-3.
           05  SUM-AMOUNT     PIC S9(13)V99 COMP-3.
           05  SUM-RATE       PIC S9(13)V9(4) COMP-3.
       01  REPORT-LINE.
           05  OUT-COUNT      PIC Z(4)9.
           05  OUT-HOURS      PIC -(10)9.99.
           05  OUT-AMOUNT     PIC -(12)9.99.
           05  OUT-RATE       PIC -(10)9.9999.
       PROCEDURE DIVISION.
           OPEN INPUT BATCH-FILE
           PERFORM READ-RECORD
           PERFORM ADD-BATCH WITH TEST AFTER UNTIL NO-MORE
           CLOSE BATCH-FILE
           STOP RUN.
       READ-RECORD.
           READ BATCH-FILE
               AT END SET NO-MORE TO TRUE
               NOT AT END MOVE FILE-RECORD TO Y5-RECORD
                          MOVE Y5RECTP TO RECORD-TYPE
           END-READ.
       ADD-BATCH.
           IF NOT IS-HEADER
               DISPLAY 'A Y1 RECORD IS MISSING'
               MOVE 1 TO RETURN-CODE
               STOP RUN
           END-IF
           MOVE FILE-RECORD TO Y1-RECORD
           INITIALIZE SUMS
           PERFORM READ-RECORD
           PERFORM UNTIL NOT IS-ITEM
               ADD 1 TO SUM-COUNT
               ADD Y5THOUR TO SUM-HOURS
               ADD Y5TAMNT TO SUM-AMOUNT
               ADD Y5PRATE TO SUM-RATE
               PERFORM READ-RECORD
           END-PERFORM
           MOVE SUM-COUNT TO OUT-COUNT
           MOVE SUM-HOURS TO OUT-HOURS
           MOVE SUM-AMOUNT TO OUT-AMOUNT
           MOVE SUM-RATE TO OUT-RATE
           IF  SUM-COUNT  = Y1BCCNT AND Y1BBCNT AND Y1BOCNT AND Y1BESUC
           AND SUM-HOURS  = Y1BCHRS AND Y1BBHRS AND Y1BOHRS
           AND SUM-AMOUNT = Y1BCAMT AND Y1BBAMT AND Y1BOAMT
           AND SUM-RATE   = Y1BCRTE AND Y1BBRTE AND Y1BORTE
               DISPLAY REPORT-LINE ' BALANCED'
           ELSE
               DISPLAY REPORT-LINE ' OUT OF BALANCE'
               MOVE 1 TO RETURN-CODE
           END-IF.
