# A mobile app: on a feature branch with five unpushed commits, uncommitted work and two stashes.
priya() { GIT_AUTHOR_NAME='Priya Nair' GIT_AUTHOR_EMAIL=priya@example.com "$@"; }
tom() { GIT_AUTHOR_NAME='Tom Becker' GIT_AUTHOR_EMAIL=tom@example.com "$@"; }

save .gitignore 'Ignore build output' 'build/\n*.log\n'
priya save app/Login.tsx 'Add login screen'
git branch old-login
save app/Profile.tsx 'Add profile page'
tom save app/Banner.tsx 'Add promo banner'
git tag v1.0.0
git branch release/1.0
git switch -qc feature/dark-mode
priya save app/theme.ts 'Add dark theme'
git switch -q main
next merge -q --no-ff --no-edit feature/dark-mode
git rm -q app/Banner.tsx
tom next commit -qm 'Remove promo banner'
tom save app/analytics.ts 'Track screen views'
git tag v1.1.0

git switch -qc fix/crash main
tom save app/rotate.ts 'Fix crash on rotation'
priya save app/token.ts 'Guard against empty token'
git switch -qc polish main
save app/Button.tsx 'Round the button corners'
git switch -qc feature/offline main
priya save app/queue.ts 'Queue requests while offline'
git switch -qc feature/checkout main
save app/Cart.tsx 'Add cart screen'
git switch -q main
priya save android/build.gradle 'Bump Android SDK to 34'
git push -qu origin main release/1.0 feature/dark-mode fix/crash feature/offline feature/checkout
git push -q origin --tags
git branch -qD feature/offline

git switch -q feature/checkout
save app/Payment.tsx 'Add payment form'
save app/Payment.tsx 'Fix typo in card label'
save app/Debug.tsx 'Add debug overlay'
echo 'SAVE10' >scratch.txt
git add scratch.txt
save app/Coupon.tsx 'Add coupon codes'
save app/Receipt.tsx 'wip'

echo 'fontSize: 18' >>app/theme.ts
git stash push -qm 'bigger fonts'
echo 'sampleRate: 0.1' >>app/analytics.ts
git stash push -qm 'sampling experiment'
echo 'avatar' >>app/Profile.tsx
git add app/Profile.tsx
echo 'rememberMe' >>app/Login.tsx
echo 'Run it with npm start.' >>README.md
echo 'wallet' >app/Wallet.tsx
echo 'ask about refunds' >todo.txt
mkdir build
echo 'binary' >build/app.apk
echo 'bundling' >metro.log
