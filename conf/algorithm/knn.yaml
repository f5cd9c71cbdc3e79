_target_: pyod.models.knn.KNN
display_name: KNN
scaler: standard
