# A site profile for nodes like the paper's: AMD EPYC 7713 (Milan), 64 cores a socket.
# Copy it, put in your site's names, and pass it as launcher.profile=FILE.
# `sinfo --format="%P %l %c %m %f"` lists the partitions with their limits and features.

partition: null    # null: the cluster's default
long_partition: null  # for the longest jobs, where `partition` allows under 130 minutes
account: null
qos: null
constraint: null   # your site's name for these CPUs, such as milan: times compare on one CPU only

cpus: 1            # raised to a run's number of threads where that is larger
memory_flag: mem   # mem-per-cpu or mem-per-gpu where the site refuses --mem
throttle: 128      # jobs in the queue at once; they share out all the tasks

# Shell lines run at the start of each job, such as "module load python/3.11".
setup: []

sbatch_options:
  hint: nomultithread  # a whole core for each thread, so that times are steady
