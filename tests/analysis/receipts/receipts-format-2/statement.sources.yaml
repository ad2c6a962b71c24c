statement: {totals_row: no}
