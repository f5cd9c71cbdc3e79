# Plain UCF(), which scales the data itself.
_target_: ucf.UCF
display_name: UCF (default)
scaler: none
