suite: plant
read:
  label: label
  typed: true
datasets:
  plant_small:
    file: labelled.csv
    size: 2009
    sha256: 65adcc041c832a51b692c1ec9f405765d7ae7b0a7345b4b8adb4d510a7c73b4f
    samples: 80
    features: 4
    anomalies: 10
    distinct_rows: 80
    encoded_features: 5
    is_typed: true
    task_hash: fcf3f3412eb02f074a6f4c2799195a702fbdce5adb447d7757f9ec2a2c737033
  plant_large:
    file: large.csv.gz
    size: 8473
    sha256: 95bb1667a85ba15af8d3fee9f06ccc5fe551218dd206c4c162f7acf786854aa3
    samples: 1500
    features: 4
    anomalies: 60
    distinct_rows: 1500
    encoded_features: 6
    is_typed: true
    task_hash: 8c680ae6c7fc96d61e37c92ebf5daf59349ac60d90e379010c77670ae8b1de6f
