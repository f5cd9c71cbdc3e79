_target_: ucf.CellUCF
display_name: CellUCF
takes_tables: true
tuned_on: [errors]
