# A thesis: on main with four unpushed commits, a deleted chapter, uncommitted work and a stash.
helen() { GIT_AUTHOR_NAME='Helen Ward' GIT_AUTHOR_EMAIL=helen@example.com "$@"; }
marco() { GIT_AUTHOR_NAME='Marco Rossi' GIT_AUTHOR_EMAIL=marco@example.com "$@"; }

printf '*.pdf\n*.aux\n' >.gitignore
echo 'We study soil.' >abstract.tex
git add .gitignore abstract.tex
save title.tex 'Set up the template'
save chapters/intro.tex 'Draft the introduction'
save chapters/methods.tex 'Describe the methods'
marco save refs.bib 'Start the bibliography'
save chapters/survey.tex 'Add the survey chapter'
git tag proposal
git switch -qc feedback
helen save chapters/stats.tex 'Correct the statistics'
git switch -q main
next merge -q --no-ff --no-edit feedback
git rm -q chapters/survey.tex
next commit -qm 'Cut the survey chapter'
save chapters/intro.tex 'Rewrite the introduction' 'Soil matters.\n'
git tag draft-1

git switch -qc appendix main
save appendix/interviews.tex 'Add interview transcripts'
save appendix/consent.tex 'Add consent form'
git switch -qc slides main
save talk/defence.tex 'Outline the defence talk'
git switch -qc proofreading main
marco save glossary.tex 'Add a glossary'
git switch -q main
git push -qu origin main feedback appendix proofreading
git push -q origin --tags
git branch -qD proofreading

save chapters/results.tex 'Write the results chapter'
mkdir data
echo 'day,height' >data/raw.csv
git add data/raw.csv
save figures/growth.svg 'Add growth plot'
save chapters/discussion.tex 'Start the discussion'
save thanks.tex 'Add acknowledgments'

echo 'On Soil' >title.tex
git stash push -qm 'shorter title'
echo '@book{darwin1881}' >>refs.bib
git add refs.bib
echo 'We sampled 40 plots.' >>chapters/methods.tex
echo 'And worms.' >>abstract.tex
echo 'In sum.' >chapters/conclusion.tex
echo 'email Helen' >notes.txt
echo 'pdf' >thesis.pdf
echo 'aux' >thesis.aux
