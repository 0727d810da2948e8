# Infrastructure: a clean main, four commits ahead of origin and one behind, and a deleted branch in the reflog.
olga() { GIT_AUTHOR_NAME='Olga Petrova' GIT_AUTHOR_EMAIL=olga@example.com "$@"; }
sam() { GIT_AUTHOR_NAME='Sam Okafor' GIT_AUTHOR_EMAIL=sam@example.com "$@"; }

save .gitignore 'Ignore local state' '*.tfstate\n'
olga save terraform/vpc.tf 'Create the VPC'
sam save terraform/db.tf 'Add Postgres instance'
git tag prod-41
git switch -qc monitoring
sam save grafana/dashboards.json 'Add Grafana dashboards'
git switch -q main
next merge -q --no-ff --no-edit monitoring
sam save terraform/firewall.tf 'Open port 22 to the world'
olga save k8s/web.yaml 'Raise replicas to five'
git tag prod-42
git branch staging

git switch -qc dns-migration main
olga save terraform/dns.tf 'Move zones to Route 53'
sam save terraform/ttl.tf 'Lower the TTL'
git switch -qc bastion main
sam save terraform/jump.tf 'Add a jump host'
git switch -qc cleanup main
save scripts/prune.sh 'Prune unused volumes'
git switch -qc spot-instances main
save terraform/spot.tf 'Try spot workers'
git switch -q main
git branch -qD spot-instances
git switch -q --detach
olga save certs/tls.yaml 'Rotate TLS certificates'
git push -q origin HEAD:main --tags
git switch -q main
git push -qu origin monitoring staging dns-migration bastion
git branch -qD bastion

echo 'TOKEN=not-a-real-one' >secrets.env
git add secrets.env
save terraform/redis.tf 'Add Redis cache'
save k8s/backup.yaml 'Add nightly backup job'
save k8s/hpa.yaml 'Tune autoscaler'
save docs/runbook.md 'Write the outage runbook'
echo '{}' >terraform.tfstate
